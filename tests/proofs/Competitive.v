(* If some candidate always has a plan, the rule keeps its ratio. *)
Require Export Rule.

Lemma least_spec f m : forall a, (forall i, (a <= i <= a + m)%nat -> least f a m <= f i) /\
  exists i, (a <= i <= a + m)%nat /\ least f a m == f i.
Proof.
  induction m; intro a; simpl.
  { split.
    { intros; replace i with a by lia; lra. }
    exists a; split; [lia|lra]. }
  destruct (IHm (S a)) as (A & i & B & C).
  split.
  - intros j J. destruct (Nat.eq_dec j a). { subst; split_min_max; lra. }
    know (A j !). split_min_max; lra.
  - destruct (lesser_spec (f a) (least f (S a) m)); [exists a|exists i]; split; try lia; lra.
Qed.

Lemma deadline_list_length n r j : length (deadline_list n r j) = j.
Proof. induction j; simpl; auto. rewrite app_length; simpl; lia. Qed.

Lemma deadline_list_entry n r j m : (j < m)%nat -> entry (deadline_list n r m) j
  = Qred (least (deadline_limit r (entry (deadline_list n r j)) j) j (n - S j)).
Proof.
  unfold entry at 1. induction m; intro. { lia. }
  cbn [deadline_list]. pose proof (deadline_list_length n r m) as by_deadline_list_length.
  destruct (Nat.eq_dec j m).
  { subst j. rewrite app_nth2, by_deadline_list_length, Nat.sub_diag by lia. reflexivity. }
  rewrite app_nth1 by lia. apply IHm; lia.
Qed.

Lemma ordered_entries l : ordered l -> forall i j, (i <= j < length l)%nat ->
  entry l i <= entry l j.
Proof.
  unfold entry. induction 1; simpl; intros i j ?. { lia. }
  destruct i, j; try lia; try lra.
  { rewrite Forall_forall in H0. apply H0, nth_In; lia. }
  apply IHStronglySorted; lia.
Qed.

(* The program's list has the deadlines of Deadlines.v. *)
Lemma deadline_list_is_right l :
  ordered l ->
  deadlines (length l) (entry l) (entry (deadline_list (length l) (entry l) (length l))).
Proof.
  intro O. set (n := length l).
  set (r := entry l).
  set (d := entry (deadline_list n r n)).
  assert (forall j i, (j <= i < n)%nat ->
    load r d j i - 1
    == (as_Q i - as_Q j + 1) * (d j - deadline_limit r (entry (deadline_list n r j)) j i)) as X.
  { intros. know (as_Q_le j i !). unfold load, deadline_limit.
    replace (residual (entry (deadline_list n r j)) j (r i)) with (residual d j (r i)).
    { field; lra. }
    apply sum_ext. intros h ?. unfold d. now rewrite !deadline_list_entry by lia. }
  assert (forall j, (j < n)%nat ->
    d j == least (deadline_limit r (entry (deadline_list n r j)) j) j (n - S j)) as Y.
  { intros. unfold d. rewrite deadline_list_entry by auto.
    apply Qred_correct. }
  split. { now apply ordered_entries. }
  - intros j i H. know (X j i H). know (Y j !). know (as_Q_le j i !).
    know (proj1 (least_spec (deadline_limit r (entry (deadline_list n r j)) j) (n - S j) j) i !).
    nra.
  - intros j H.
    destruct (least_spec (deadline_limit r (entry (deadline_list n r j)) j) (n - S j) j)
      as (_ & i & A & B).
    exists i. split. { lia. }
    pose proof (X j i !) as by_X.
    rewrite (Y j H), B in by_X. lra.
  - intros. unfold d. rewrite deadline_list_entry by auto.
    apply Qred_complete, Qred_correct.
Qed.

Lemma total_sum f l : total (map f l) == sum (fun j => f (entry l j)) (length l).
Proof.
  induction l using rev_ind. { reflexivity. }
  rewrite app_length, Nat.add_1_r. cbn [sum].
  rewrite (sum_ext _ (fun j => f (entry l j))) by (intros; unfold entry; now rewrite app_nth1).
  rewrite <- IHl. unfold entry. rewrite nth_middle. clear.
  unfold total. induction l; simpl; lra.
Qed.

Lemma seek_some n f ok s : seek n f ok = Some s -> ok s = true.
Proof.
  unfold seek. destruct (Nat.ltb_spec (first_with (fun j => ok (f j)) 0 n) n); [|discriminate].
  intros [= <-]. now apply (first_with_spec (fun j => ok (f j)) 0 n !).
Qed.

Lemma seek_none n f ok j : (j < n)%nat -> ok (f j) = true -> seek n f ok <> None.
Proof.
  intros. unfold seek. know (first_with_le (fun j => ok (f j)) 0 n j ! H0).
  destruct (Nat.ltb_spec (first_with (fun j => ok (f j)) 0 n) n). { discriminate. }
  lia.
Qed.

Section Competitive.
Context {n r d} (OK : deadlines n r d) {relays : bool} {λ w T : Q} (λ_nonneg :
  0 <= λ) (weight_range : 0 <= w <= 1).
Local Notation e := (next_tight n r d).
Local Notation released_by := (released_by n r).
Local Notation worth := (worth n r d λ w).
Local Notation plan_at := (plan_at n r d relays λ w T).
Local Notation next_start := (next_start n r d relays λ w T).
Local Notation run := (run n r d relays λ w T).
Local Notation gone_after := (gone_after n r).

(* Some plan that starts at s has a margin of at least lo. *)
Definition pays k s lo := lo <= margin n r d λ w T k s \/ relays = true /\ exists i,
  (released_by s <= i < n)%nat /\ e i = i /\ d i <= s + T /\ lo <= margin_of_two n r d λ w T k s i.

(* Whichever orders have left, some candidate has a plan. Each policy has its own proof of this. *)
Definition never_stuck := forall k, (k < n)%nat -> exists s, first_candidate n r d T k <= s /\
  pays k s 0 /\ (s = first_candidate n r d T k \/ exists j, (j < n)%nat /\
  (s = r j \/ relays = true /\ s = d j - T)).

(* Each of the deliveries l takes at least one order, when k have left before them. *)
Fixpoint chain k l := match l with [] => True | s :: l' => (k < n)%nat /\ r k <= s /\
  chain (released_by s) l' end.

(* What the deliveries l cost, when k orders have left before them. *)
Fixpoint fare k l :=
  match l with [] => 0 | s :: l' => 1 + delay r k (released_by s) s + fare (released_by s) l' end.

(* A plan takes some orders, costs no more than the worth that it adds, and stays in the window. *)
Lemma plan_sound k s : has_plan n r d relays λ w T k s = true -> let l := plan_at k s in
  chain k l /\ (k < gone_after k l <= n)%nat /\ fare k l <= worth (gone_after k l) - worth k /\
  (exists l', l = s :: l') /\ (0 <= T -> forall u, In u l -> u <= s + T) /\ (k < n)%nat /\
  first_candidate n r d T k <= s.
Proof.
  unfold has_plan, Rule.plan_at. destruct (Nat.ltb_spec k n) as [K|]; [|discriminate].
  destruct (le_or_gt (first_candidate n r d T k) s) as [S0|]; [|discriminate]. cbn [andb].
  assert (r k <= s) by (know (head_facts OK k K); revert S0; unfold first_candidate; split_min_max;
    lra).
  know (released_gt OK s k K H). pose proof (@released_le n r s) as by_released_le.
  destruct (le_or_gt 0 (margin n r d λ w T k s)) as [M|_].
  - intros _. know (estimate_le_worth OK λ_nonneg weight_range (s + T) (released_by s)).
    unfold margin in M. simpl. repeat split; eauto; try lra. intros ? ? [<-|[]]; lra.
  - destruct relays; [|discriminate].
    destruct (first_with_spec (second_pays n r d λ w T k s) (released_by s) n by_released_le)
      as (A & B & _).
    set (i := first_with _ _ _) in *.
    destruct (Nat.ltb_spec i n) as [I|]; [|discriminate]. intros _.
    specialize (B I). unfold second_pays in B.
    rewrite !andb_true_iff, !Qle_bool_iff, Nat.eqb_eq in B.
    destruct B as ((B1 & B2) & B3).
    pose proof (released_at_tight OK i (r i) I ltac:(rewrite B2; lra)) as by_released_at_tight.
    rewrite B2 in by_released_at_tight. simpl.
    rewrite by_released_at_tight.
    know (estimate_le_worth OK λ_nonneg weight_range (s + T) (S i)).
    unfold margin_of_two in B3. know (deadline_after_release OK i I).
    repeat split; eauto; try lia; try lra.
    { apply (releases_in_order _ _ _ OK); lia. }
    intros ? ? [<-|[<-|[]]]; lra.
Qed.

Lemma start_has_plan k s : next_start k = Some s -> has_plan n r d relays λ w T k s = true.
Proof.
  unfold Rule.next_start. destruct (has_plan _ _ _ _ _ _ _ _ (first_candidate _ _ _ _ _)) eqn:E.
  { congruence. }
  destruct (seek n r _) eqn:A, relays; try destruct (seek n (fun j => d j - T) _) eqn:B; simpl;
    try destruct (Qle_bool _ _); intros [= <-]; eapply seek_some; eauto.
Qed.

Lemma start_exists k : never_stuck -> (k < n)%nat -> next_start k <> None.
Proof.
  intros NS K. destruct (NS k K) as (s & A & B & C).
  assert (has_plan n r d relays λ w T k s = true) as P.
  { unfold has_plan, Rule.plan_at. destruct (Nat.ltb_spec k n); [|lia].
    destruct (le_or_gt (first_candidate n r d T k) s); [|lra]. cbn [andb].
    destruct (le_or_gt 0 (margin n r d λ w T k s)); auto.
    destruct B as [|(-> & i & I & B1 & B2 & B3)]. { lra. }
    know (first_with_le (second_pays n r d λ w T k s) (released_by s) n i !
      ltac:(unfold second_pays; now rewrite !andb_true_iff, !Qle_bool_iff, Nat.eqb_eq)).
    destruct (Nat.ltb_spec (first_with (second_pays n r d λ w T k s) (released_by s) n) n); auto;
      lia. }
  unfold Rule.next_start. destruct (has_plan _ _ _ _ _ _ _ _ (first_candidate _ _ _ _ _)) eqn:E.
  { discriminate. }
  destruct C as [->|(j & J & [->|[R ->]])]. { congruence. }
  - know (seek_none n r _ j J P). destruct (seek n r _); [|easy].
    destruct (if relays then _ else _); simpl; try destruct (Qle_bool _ _); easy.
  - know (seek_none n (fun j => d j - T) _ j J P).
    rewrite R in *. destruct (seek n (fun j => d j - T) _); [|easy].
    destruct (seek n r _); simpl; try destruct (Qle_bool _ _); easy.
Qed.

Lemma deliveries_append l m : forall k, gone_after k (l ++ m) = gone_after (gone_after k l) m /\
  fare k (l ++ m) == fare k l + fare (gone_after k l) m /\ (chain k l -> chain (gone_after k l) m ->
  chain k (l ++ m)).
Proof.
  induction l; intro k; simpl. { repeat split; auto; lra. }
  destruct (IHl (released_by a)) as (A & B & C). repeat split; try tauto; lra.
Qed.

Lemma run_chain f : forall k, chain k (run f k).
Proof.
  induction f; intro k; simpl; auto.
  destruct (next_start k) eqn:E; simpl; auto.
  apply deliveries_append; auto. now apply plan_sound, start_has_plan.
Qed.

(* A whole run serves every order, and costs no more than the worth that it adds. *)
Lemma run_sound f : never_stuck -> forall k, (k <= n <= k + f)%nat -> gone_after k (run f k) = n /\
  fare k (run f k) <= worth n - worth k.
Proof.
  intro NS. induction f; intros k K; simpl.
  { replace k with n by lia. split; auto; lra. }
  destruct (next_start k) as [s|] eqn:E.
  - destruct (plan_sound k s (start_has_plan k s E)) as (_ & A & B & _).
    set (l := plan_at k s) in *.
    destruct (IHf (gone_after k l) !).
    destruct (deliveries_append l (run f (gone_after k l)) k) as (-> & -> & _).
    split; auto; lra.
  - destruct (Nat.eq_dec k n).
    { subst; simpl; split; auto; lra. }
    now destruct (start_exists k NS !).
Qed.

Lemma chain_later l : forall k, chain k l -> forall u, In u l -> (k < n)%nat /\ r k <= u.
Proof.
  induction l; simpl; intros k C u U. { easy. }
  destruct C as (A & B & C), U as [<-|U]; auto.
  destruct (IHl _ C u U). know (released_outside OK a (released_by a) !).
  split; auto; lra.
Qed.

Lemma chain_ordered l : forall k, chain k l -> ordered l.
Proof.
  induction l; intros k C; constructor; destruct C as (A & B & C). { eapply IHl; eauto. }
  apply Forall_forall. intros u U. destruct (chain_later l _ C u U).
  know (released_outside OK a (released_by a) !). lra.
Qed.

(* The `fare` is the `cost` of Statement.v. *)
Lemma chain_cost l : forall k, chain k l -> gone_after k l = n ->
  (forall j, (k <= j < n)%nat -> exists s, In s l /\ r j <= s) /\
  total (map (fun _ => 1) l) + sum (fun j => wait l (r j)) n - sum (fun j => wait l (r j)) k
  == fare k l.
Proof.
  induction l as [|s l IHl]; intros k C E.
  { simpl in *. subst. split. { lia. }
    lra. }
  destruct C as (A & B & C). destruct (IHl _ C E) as [X Y]. know (released_gt OK s k A B).
  know (@released_le n r s). split.
  - intros j J. destruct (le_lt_dec (released_by s) j).
    { destruct (X j !) as (u & ? & ?). exists u; simpl; auto. }
    exists s. split. { now left. }
    now apply (@released_inside n).
  - set (f := fun j => wait (s :: l) (r j)).
    set (g := fun j => wait l (r j)) in *.
    assert (sum f n - sum f (released_by s) == sum g n - sum g (released_by s)).
    { set (c := released_by s) in *.
      walk_up c n. { lra. }
      know (released_outside OK s j Hj).
      unfold f at 2, g at 2. simpl. destruct (le_or_gt (r j) s); lra. }
    assert (sum f (released_by s) - sum f k == delay r k (released_by s) s).
    { unfold delay. walk_up k (released_by s). { lra. }
      know (@released_inside n r s j !).
      unfold f at 2. simpl wait. rewrite as_Q_succ.
      destruct (le_or_gt (r j) s); lra. }
    unfold total in *. cbn [map fold_right fare]. lra.
Qed.

End Competitive.

(* Deliveries that cost at most the worth of all the orders keep the ratio. *)
Lemma within_worth_competitive λ w extra l P : 0 <= λ -> ordered l -> let n := length l in let d :=
  entry (deadline_list n (entry l) n) in @chain n (entry l) 0 P -> gone_after n (entry l) 0 P = n ->
  @fare n (entry l) 0 P <= worth n (entry l) d λ w n + extra -> serves P l /\ forall other,
  serves other l -> cost l P <= (1 + λ) * cost l other + extra.
Proof.
  intros λ_nonneg O n d Chain A B. assert (OK := deadline_list_is_right l O).
  fold n d in OK. destruct (chain_cost OK P 0 Chain A) as [X Y].
  split.
  - split.
    { eapply chain_ordered; eauto. }
    intros x Hx. destruct (In_nth l x 0 Hx) as (j & J & <-).
    apply X. lia.
  - intros other [_ Sv].
    know (deadlines_bound_every_schedule OK other 0 ! ltac:(intros j J; apply Sv, nth_In; lia)).
    unfold cost. rewrite !(total_sum _ l). fold n.
    unfold worth in B. rewrite Nat.ltb_irrefl in B. cbn [sum] in *. nra.
Qed.

Theorem rule_competitive relays λ w T : 0 <= λ -> 0 <= w <= 1 ->
  (forall n r d, deadlines n r d -> @never_stuck n r d relays λ w T) ->
  competitive (1 + λ) 0 (rule relays λ w T).
Proof.
  intros λ_nonneg weight_range NS l O.
  assert (OK := deadline_list_is_right l O).
  destruct (run_sound OK λ_nonneg weight_range (length l) (NS _ _ _ OK) 0 !) as [A B].
  apply (within_worth_competitive λ w); auto. { now apply run_chain. }
  rewrite worth_of_none in B. unfold rule. lra.
Qed.
