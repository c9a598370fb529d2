(* The rule uses nothing beyond its window. Each lemma says of one quantity that it is the same for
   two instances which agree up to the time h. *)
Require Export Competitive.

(* Each release of the first instance up to h is one of the second too. *)
Definition shows n (r : nat -> Q) n' (r' : nat -> Q) h := forall j, (j < n)%nat -> r j <= h ->
  (j < n')%nat /\ r' j = r j.

(* Two instances, each with its deadlines, have the same releases up to h. *)
Record agree n r d n' r' d' h : Prop :=
  { first_deadlines : deadlines n r d; second_deadlines : deadlines n' r' d'; first_shows :
    shows n r n' r' h; second_shows : shows n' r' n r h }.

Lemma agree_flip {n r d n' r' d' h} : agree n r d n' r' d' h -> agree n' r' d' n r d h.
Proof. now intros []. Qed.

Lemma agree_narrow {n r d n' r' d' h} h' : agree n r d n' r' d' h -> h' <= h ->
  agree n r d n' r' d' h'.
Proof. intros [A B C D] ?. split; auto; intros j ? ?; [apply C|apply D]; auto; lra. Qed.

Lemma deadline_le_local {n r d n' r' d' h} (G : agree n r d n' r' d' h) j : (j < n)%nat ->
  d j <= h -> (forall i, (i < j)%nat -> d' i = d i) -> (j < n')%nat /\ d' j <= d j.
Proof.
  intros J H E. destruct G as [OK OK' S1 _].
  destruct (deadline_is_full _ _ _ OK j J) as (i & I & L).
  know (full_before_deadline OK j i I L).
  destruct (S1 i ! !) as [I' R]. split. { lia. }
  pose proof (deadline_fits _ _ _ OK' j i !) as by_deadline_fits.
  know (as_Q_le j i !). unfold load, residual in *.
  rewrite R, (sum_ext _ (fun j => positive_part (d j - r i))) in by_deadline_fits
    by (intros; now rewrite E).
  nra.
Qed.

(* No release from a deadline on affects that deadline. *)
Lemma deadline_local {n r d n' r' d' h} (G : agree n r d n' r' d' h) j : (j < n)%nat -> d j <= h ->
  (j < n')%nat /\ d' j = d j.
Proof.
  induction j as [j IH] using lt_wf_ind. intros J H.
  pose proof G as [OK OK' _ _].
  assert (forall i, (i < j)%nat -> d' i = d i) as E
    by (intros i ?; know (deadlines_in_order OK i j !); apply IH; auto; [lia|lra]).
  destruct (deadline_le_local G j J H E) as [J' A].
  destruct (deadline_le_local (agree_flip G) j J' ! ltac:(intros; symmetry; auto)) as [_ B].
  split; auto.
  rewrite <- (deadline_in_lowest_terms _ _ _ OK j J), <- (deadline_in_lowest_terms _ _ _ OK' j J').
  apply Qred_complete. lra.
Qed.

Lemma released_le_local {n r d n' r' d' h} (G : agree n r d n' r' d' h) s :
  s <= h -> (released_by n r s <= released_by n' r' s)%nat.
Proof.
  intro. know (@released_le n r s).
  pose proof (@released_inside n r s (pred (released_by n r s))) as by_released_inside.
  destruct (released_by n r s) as [|c]. { lia. }
  specialize (by_released_inside !). simpl in by_released_inside.
  destruct G as [OK OK' S1 _]. destruct (S1 c ! !) as [? E].
  apply (released_gt OK'); auto. now rewrite E.
Qed.

Lemma released_local {n r d n' r' d' h} (G : agree n r d n' r' d' h) s :
  s <= h -> released_by n' r' s = released_by n r s.
Proof.
  intro. know (released_le_local G s H). know (released_le_local (agree_flip G) s H). lia.
Qed.

Section Local.
Context {n r d n' r' d' h} (G : agree n r d n' r' d' h) {λ w : Q}.
Let OK := first_deadlines _ _ _ _ _ _ _ G.
Let OK' := second_deadlines _ _ _ _ _ _ _ G.

Lemma release_local j : (j < released_by n r h)%nat -> r' j = r j.
Proof.
  intro. know (@released_le n r h). apply G. { lia. }
  now apply (@released_inside n).
Qed.

Lemma deadline_seen j : (j < n)%nat -> d j <= h -> (j < released_by n r h)%nat.
Proof.
  intros. know (deadline_after_release OK j H).
  apply (released_gt OK); auto; lra.
Qed.

Lemma earlier_deadline_local j i : (j < n)%nat -> d j <= h -> (i <= j)%nat -> d' i = d i.
Proof.
  intros. know (deadlines_in_order OK i j !).
  apply (deadline_local G). { lia. }
  lra.
Qed.

Lemma capped_local j : (j < released_by n r h)%nat -> capped d' h j = capped d h j.
Proof.
  intro. know (@released_le n r h). pose proof (@released_le n' r' h) as by_released_le.
  rewrite (released_local G h !) in by_released_le.
  unfold capped. destruct (le_or_gt (d j) h).
  { now destruct (deadline_local G j ! !) as [_ ->]. }
  destruct (le_or_gt (d' j) h).
  { now destruct (deadline_local (agree_flip G) j ! !) as [_ ->]. }
  unfold lesser. destruct (le_or_gt (d j) h), (le_or_gt (d' j) h); auto; lra.
Qed.

Lemma next_tight_local k : (k < n)%nat -> d k <= h -> next_tight n' r' d' k = next_tight n r d k /\
  r' (next_tight n r d k) = r (next_tight n r d k).
Proof.
  intros. destruct (next_tight_spec OK k H) as (A & _ & B).
  know (deadline_seen (next_tight n r d k) ! !).
  split; [|now apply release_local].
  apply first_with_local; fold (next_tight n r d k); try lia.
  { apply (deadline_local G); [lia|lra]. }
  intros j J. unfold tight, residual.
  rewrite release_local by lia. f_equal.
  apply sum_ext. intros.
  rewrite (earlier_deadline_local (next_tight n r d k)); auto; try lia; lra.
Qed.

Lemma worth_at_local f f' c t : (c <= released_by n r h)%nat ->
  (forall j, (j < c)%nat -> f' j = f j) -> worth_at r' λ w f' c t = worth_at r λ w f c t.
Proof.
  intros. unfold worth_at, residual.
  rewrite (sum_ext f' f), (sum_ext r' r),
    (sum_ext (fun j => positive_part (f' j - t)) (fun j => positive_part (f j - t))); auto.
  { destruct c; simpl last_residual; auto. now rewrite H0 by lia. }
  { intros; now rewrite H0. }
  intros; apply release_local; lia.
Qed.

Lemma worth_local k : (k < n)%nat -> d k <= h -> worth n' r' d' λ w k = worth n r d λ w k.
Proof.
  intros. unfold worth. destruct (deadline_local G k H H0).
  destruct (Nat.ltb_spec k n), (Nat.ltb_spec k n'); try lia.
  destruct (next_tight_local k H H0) as [-> ->]. know (deadline_seen k H H0).
  apply worth_at_local. { lia. }
  intros; apply (earlier_deadline_local k); auto; lia.
Qed.

Lemma tau_blind {m s f} (O : deadlines m s f) c : (released_by m s h <= c)%nat -> tau m s f h c = h.
Proof.
  intro. unfold tau, lesser. destruct (Nat.ltb_spec c m); auto. know (released_outside O h c !).
  know (deadline_after_release O c !).
  destruct (le_or_gt (f c) h), (le_or_gt (s c) h); auto; lra.
Qed.

Lemma estimate_local c : (c <= released_by n r h)%nat ->
  estimate n' r' d' λ w h c = estimate n r d λ w h c.
Proof.
  intro. unfold estimate. replace (tau n' r' d' h c) with (tau n r d h c).
  { apply worth_at_local; auto. intros; apply capped_local; lia. }
  know (released_local G h !). know (@released_le n r h). know (@released_le n' r' h).
  destruct (le_lt_dec (released_by n r h) c).
  { rewrite (tau_blind OK), (tau_blind OK'); auto; lia. }
  unfold tau. destruct (Nat.ltb_spec c n), (Nat.ltb_spec c n'); try lia.
  destruct (le_or_gt (d c) h).
  - destruct (deadline_local G c ! !) as [_ ->], (next_tight_local c ! !) as [-> ->].
    destruct (le_or_gt (d c) h); auto; lra.
  - destruct (le_or_gt (d' c) h).
    { destruct (deadline_local (agree_flip G) c ! !) as [_ E].
      rewrite E in *; lra. }
    now rewrite release_local.
Qed.

Lemma delay_local k c s : (k <= released_by n r h)%nat -> (c <= released_by n r h)%nat ->
  delay r' k c s = delay r k c s.
Proof.
  intros. unfold delay. rewrite !(sum_ext r' r); auto; intros; apply release_local; lia.
Qed.

Lemma first_candidate_local T k : (k < n)%nat -> d k <= h ->
  first_candidate n' r' d' T k = first_candidate n r d T k.
Proof.
  intros. unfold first_candidate.
  now destruct (deadline_local G k H H0) as [_ ->], (next_tight_local k H H0) as [-> ->].
Qed.

End Local.

Section Rule.
Context {relays : bool} {λ w T : Q} (λ_nonneg : 0 <= λ) (weight_range : 0 <= w <= 1) (HT : 0 <= T).

Lemma released_grows {n r d} (OK : deadlines n r d) s :
  (released_by n r s <= released_by n r (s + T))%nat.
Proof.
  destruct (le_lt_dec (released_by n r s) (released_by n r (s + T))); auto.
  know (@released_le n r s). know (@released_inside n r s _ l).
  know (released_outside OK (s + T) (released_by n r (s + T)) !). lra.
Qed.

Lemma second_local {n r d n' r' d' s} (G : agree n r d n' r' d' (s + T)) k i : (k < n)%nat ->
  d k <= s + T -> (i < n)%nat -> d i <= s + T -> second_pays n' r' d' λ w T k s i
  = second_pays n r d λ w T k s i.
Proof.
  intros K Dk I Di. unfold second_pays, margin_of_two. know (deadline_seen G i I Di).
  know (deadline_seen G k K Dk). know (released_grows (first_deadlines _ _ _ _ _ _ _ G) s).
  destruct (deadline_local G i I Di) as [_ ->], (next_tight_local G i I Di) as [-> _].
  now rewrite (released_local G), (estimate_local G), (worth_local G), !(delay_local G),
    (release_local G) by (lia || lra).
Qed.

(* A plan that starts at s depends only on the releases up to s + T. *)
Lemma plan_local {n r d n' r' d' s} (G : agree n r d n' r' d' (s + T)) k :
  has_plan n r d relays λ w T k s = true -> plan_at n' r' d' relays λ w T k s
  = plan_at n r d relays λ w T k s.
Proof.
  intro P. pose proof G as [OK _ _ _].
  destruct (plan_sound OK λ_nonneg weight_range k s P) as (_ & _ & _ & _ & _ & K & S0).
  assert (d k <= s + T) as Dk by (revert S0; unfold first_candidate; split_min_max; lra).
  know (deadline_seen G k K Dk). know (released_grows OK s). revert P.
  unfold has_plan, plan_at, margin. destruct (deadline_local G k K Dk) as [K' _].
  rewrite (first_candidate_local G), (released_local G), (estimate_local G), (worth_local G),
    (delay_local G) by (lia || lra).
  destruct (Nat.ltb_spec k n), (Nat.ltb_spec k n'); try lia.
  destruct (_ && _); auto. destruct (Qle_bool _ _); auto.
  destruct relays; auto. pose proof (@released_le n r s) as by_released_le.
  destruct (first_with_spec (second_pays n r d λ w T k s) (released_by n r s) n by_released_le)
    as (A & B & _).
  destruct (Nat.ltb_spec (first_with (second_pays n r d λ w T k s) (released_by n r s) n) n)
    as [I|]; [|discriminate].
  intros _. specialize (B I). unfold second_pays at 1 in B.
  rewrite !andb_true_iff, Qle_bool_iff in B.
  destruct B as ((B & _) & _). destruct (deadline_local G _ I B) as [I' _].
  rewrite (first_with_local (second_pays n r d λ w T k s) _
    (released_by n r s) n n' by_released_le I I').
  - rewrite (proj2 (Nat.ltb_lt _ _) I'), (release_local G); auto. now apply (deadline_seen G).
  - intros j J. know (deadlines_in_order OK j _ (conj (proj2 J) I)). symmetry.
    apply (second_local G); auto. { lia. }
    lra.
Qed.

Lemma has_plan_local {n r d n' r' d' t} (G : agree n r d n' r' d' (t + T)) k s :
  s <= t -> has_plan n' r' d' relays λ w T k s = has_plan n r d relays λ w T k s.
Proof.
  intro. pose proof (agree_narrow (s + T) G !) as by_agree_narrow.
  destruct (has_plan n r d relays λ w T k s) eqn:A.
  { unfold has_plan. now rewrite (plan_local by_agree_narrow k A). }
  destruct (has_plan n' r' d' relays λ w T k s) eqn:B; auto.
  rewrite <- A. unfold has_plan. now rewrite (plan_local (agree_flip by_agree_narrow) k B).
Qed.

(* If the first search ends by the time t, the second has the same answer. *)
Definition keeps t (a b : option Q) := forall s, s <= t -> a = Some s -> b = Some s.

Lemma keeps_earlier t a b a' b' : keeps t a a' -> keeps t a' a -> keeps t b b' -> keeps t b' b ->
  keeps t (earlier a b) (earlier a' b').
Proof.
  unfold keeps. intros A A' B B' s S.
  assert (a = a' \/ (forall x, a = Some x \/ a' = Some x -> t < x)) as X.
  { destruct a as [x|], a' as [y|]; auto;
      try (destruct (le_or_gt x t); [left; symmetry; now apply A|]);
      try (destruct (le_or_gt y t); [left; now apply A'|]); right; now intros ? [[= <-]|[= <-]]. }
  assert (b = b' \/ (forall x, b = Some x \/ b' = Some x -> t < x)) as Y.
  { destruct b as [x|], b' as [y|]; auto;
      try (destruct (le_or_gt x t); [left; symmetry; now apply B|]);
      try (destruct (le_or_gt y t); [left; now apply B'|]); right; now intros ? [[= <-]|[= <-]]. }
  clear A A' B B'.
  destruct X as [<-|X], Y as [<-|Y]; auto; repeat match goal with o :
    option Q |- _ => destruct o end; simpl; try know (X _ (or_introl eq_refl));
    try know (X _ (or_intror eq_refl)); try know (Y _ (or_introl eq_refl));
    try know (Y _ (or_intror eq_refl));
    repeat match goal with |- context [Qle_bool ?x ?y] => destruct (le_or_gt x y) end;
    intros [= <-]; auto; lra.
Qed.

Lemma keeps_seek t n n' f f' ok ok' : (forall i j, (i <= j < n)%nat -> f i <= f j) ->
  shows n f n' f' t -> (forall s, s <= t -> ok' s = ok s) -> keeps t (seek n f ok) (seek n' f' ok').
Proof.
  intros Mono Sh E s S. unfold seek.
  destruct (Nat.ltb_spec (first_with (fun j => ok (f j)) 0 n) n) as [I|]; [|discriminate].
  intros [= <-]. destruct (Sh _ I S) as [I' R].
  rewrite (first_with_local (fun j => ok (f j)) _ 0 n n' ! I I').
  { now rewrite (proj2 (Nat.ltb_lt _ _) I'), R. }
  intros j J. know (Mono j _ (conj (proj2 J) I)).
  destruct (Sh j ! !) as [_ ->]. symmetry; apply E; lra.
Qed.

Lemma searches_local {n r d n' r' d' t} (G : agree n r d n' r' d' (t + T)) k :
  keeps t (seek n r (has_plan n r d relays λ w T k)) (seek n' r' (has_plan n' r' d' relays λ w T k))
  /\ keeps t (if relays then seek n (fun j => d j - T) (has_plan n r d relays λ w T k)
  else None) (if relays then seek n' (fun j => d' j - T) (has_plan n' r' d' relays λ w T k)
  else None).
Proof.
  pose proof G as [OK _ _ _].
  know (has_plan_local G k). split.
  { apply keeps_seek; auto. { apply OK. }
    apply (agree_narrow t G !). }
  destruct relays; [|easy]. apply keeps_seek; auto.
  { intros i j ?; know (deadlines_in_order OK i j H); lra. }
  intros j J ?. now destruct (deadline_local G j J !) as [? ->].
Qed.

Lemma start_local {n r d n' r' d' t} (G : agree n r d n' r' d' (t + T)) k :
  keeps t (next_start n r d relays λ w T k) (next_start n' r' d' relays λ w T k).
Proof.
  intros s S E. pose proof G as [OK _ _ _].
  destruct (plan_sound OK λ_nonneg weight_range k s (start_has_plan k s E))
    as (_ & _ & _ & _ & _ & K & S0).
  assert (d k <= t + T) as Dk by (revert S0; unfold first_candidate; split_min_max; lra).
  revert E. unfold next_start.
  rewrite (first_candidate_local G), (has_plan_local G) by (auto; lra).
  destruct (has_plan _ _ _ _ _ _ _ _ _); auto.
  destruct (searches_local G k), (searches_local (agree_flip G) k). now apply (keeps_earlier t).
Qed.

Lemma upto_none t l : (forall u, In u l -> t < u) -> upto t l = [].
Proof.
  induction l; simpl; intro; auto. know (H a (or_introl eq_refl)).
  destruct (le_or_gt a t). { lra. }
  auto.
Qed.

Lemma run_late {n r d} (OK : deadlines n r d) t f k :
  (forall s, next_start n r d relays λ w T k = Some s -> t < s) ->
  upto t (run n r d relays λ w T f k) = [].
Proof.
  intro H.
  pose proof (chain_ordered OK _ _ (run_chain OK (relays := relays) (T :=
    T) λ_nonneg weight_range f k)) as by_chain_ordered.
  destruct f; auto. simpl in *. destruct (next_start n r d relays λ w T k) as [s|] eqn:E; auto.
  know (H s eq_refl).
  destruct (plan_sound OK λ_nonneg weight_range k s (start_has_plan k s E))
    as (_ & _ & _ & (l & L) & _).
  rewrite L in *. apply upto_none. inversion_clear by_chain_ordered.
  rewrite Forall_forall in H1. intros u [<-|U]; auto. know (H1 u U). lra.
Qed.

(* The deliveries up to t depend only on the releases up to t + T. *)
Lemma run_local {n r d n' r' d' t} (G : agree n r d n' r' d' (t + T)) f :
  forall f' k, (n <= k + f)%nat -> (n' <= k + f')%nat -> upto t (run n r d relays λ w T f k)
  = upto t (run n' r' d' relays λ w T f' k).
Proof.
  pose proof G as [OK OK' _ _].
  induction f as [f IH] using lt_wf_ind. intros f' k N N'.
  assert ((exists s, s <= t /\ next_start n r d relays λ w T k = Some s) \/ forall s,
    next_start n r d relays λ w T k = Some s -> t < s) as [(s & S & E)|Late].
  { destruct (next_start n r d relays λ w T k) as [s|]; [|now right].
    destruct (le_or_gt s t); eauto. right. now intros ? [= <-]. }
  - pose proof (start_local G k s S E) as by_start_local.
    pose proof (start_has_plan k s E) as by_start_has_plan.
    destruct (plan_sound OK λ_nonneg weight_range k s by_start_has_plan)
      as (_ & A & _ & _ & U & K & _).
    destruct (plan_sound OK' λ_nonneg weight_range k s (start_has_plan k s by_start_local))
      as (_ & _ & _ & _ & _ & K' & _).
    destruct f, f'; try lia. simpl.
    rewrite E, by_start_local, (plan_local (agree_narrow (s + T) G !) k by_start_has_plan).
    set (l := plan_at n r d relays λ w T k s) in *.
    unfold upto. rewrite !filter_app. f_equal.
    replace (gone_after n' r' k l) with (gone_after n r k l). { apply IH; lia. }
    specialize (U HT). clear A. generalize k. clearbody l.
    induction l; intro; simpl; auto. know (U a (or_introl eq_refl)).
    rewrite (released_local G) by lra.
    apply IHl. intros; apply U; now right.
  - rewrite (run_late OK), (run_late OK'); auto. intros s E.
    destruct (le_or_gt s t); auto. now apply Late, (start_local (agree_flip G)).
Qed.

Lemma upto_shows h A : ordered A -> forall B, ordered B -> upto h A = upto h B ->
  shows (length A) (entry A) (length B) (entry B) h.
Proof.
  induction 1 as [|a A OA IH FA]; intros B OB E j J Hj. { simpl in J; lia. }
  pose proof (ordered_entries (a :: A) (SSorted_cons a OA FA) 0 j !) as by_ordered_entries.
  unfold entry at 1 in by_ordered_entries. simpl nth in by_ordered_entries. simpl in E.
  destruct (le_or_gt a h); [|lra]. destruct OB as [|b B OB FB]. { discriminate. }
  simpl in E. destruct (le_or_gt b h).
  - injection E as <- E. destruct j. { simpl; split; auto; lia. }
    destruct (IH B OB E j ltac:(simpl in J; lia) Hj).
    split; auto. simpl; lia.
  - rewrite (upto_none h B) in E. { discriminate. }
    rewrite Forall_forall in FB. intros u U. know (FB u U). lra.
Qed.

Theorem rule_online : online T (rule relays λ w T).
Proof.
  intros A B t OA OB E. apply run_local; try lia.
  split; auto using deadline_list_is_right, upto_shows.
Qed.

End Rule.
