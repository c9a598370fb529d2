(* What the orders that have left may have cost, and the margin of a delivery. This is "The rule"
   and step 1 of docs/theory/proof-reserve.md and proof-relay.md. The ratio is 1 + λ, and w is the
   weight of the last order's residual in the reserve: `reserve` has λ = 1 - T and w = T, and
   `relay` has w = λ. *)
Require Export Deadlines.

(* The residual at t of the last of k orders, or 0 if there is none. *)
Definition last_residual (d : nat -> Q) k t :=
  match k with O => 0 | S j => positive_part (d j - t) end.

(* The deadlines as they are known up to the time h. *)
Definition capped (d : nat -> Q) h j := lesser (d j) h.

(* The delay of the orders from k to c - 1, if they leave at s. *)
Definition delay r k c s := (as_Q c - as_Q k) * s - (sum r c - sum r k).

Section Definitions.
Variables (n : nat) (r d : nat -> Q) (λ w T : Q).

(* The worth of k orders, if the reserve is taken at the time t. *)
Definition worth_at d k t :=
  (1 + λ) * (sum d k - sum r k) - residual d k t + w * last_residual d k t.

(* V(k) of the manual: the most that the first k orders may have cost. *)
Definition worth k := if (k <? n)%nat then worth_at d k (r (next_tight n r d k))
  else (1 + λ) * (sum d k - sum r k).

(* What stands for the next tight time, when only the releases up to h are known. *)
Definition tau h c := if (c <? n)%nat then if Qle_bool (d c) h then r (next_tight n r d c)
  else lesser (r c) h else h.

(* The estimate of the worth of c orders, from the releases up to h. *)
Definition estimate h c := worth_at (capped d h) c (tau h c).
Definition first_candidate k := greater (r (next_tight n r d k)) (d k - T).

(* M(s): by how much the gain in worth exceeds the cost of a delivery at s, when k orders have
   left. *)
Definition margin k s :=
  estimate (s + T) (released_by n r s) - worth k - 1 - delay r k (released_by n r s) s.

(* The letters of the manual, when k orders have left: W, L, p and N. *)
Definition head_size k := as_Q (S (next_tight n r d k)) - as_Q k.
Definition head_lead k := d k - r (next_tight n r d k).
Definition head_residual k := last_residual d k (r (next_tight n r d k)).
Definition head_need k := (1 - λ) * (head_size k * head_lead k) + w * head_residual k.

(* The delay of the head up to its tight time, which every margin has to spare. *)
Definition spare k := delay r k (S (next_tight n r d k)) (r (next_tight n r d k)).

(* The sum of d j - r j over the orders from b to c - 1. *)
Definition mass (d : nat -> Q) b c := sum d c - sum d b - (sum r c - sum r b).

(* S(s) of step 1. Later files write it `SS k s`. *)
Definition margin_floor k s := let c := released_by n r s in
  λ * mass (capped d (s + T)) (S (next_tight n r d k)) c + w * (capped d (s + T) (pred c) - d k)
  + (as_Q c - as_Q k) * (d k - s) - head_need k.

End Definitions.

Lemma delay_nonneg r k c s : (k <= c)%nat -> (forall j, (k <= j < c)%nat -> r j <= s) ->
  0 <= delay r k c s.
Proof.
  intros. unfold delay. walk_up k c. { lra. }
  know (H0 j Hj). rewrite as_Q_succ. lra.
Qed.

Section Facts.
Context {n r d} (OK : deadlines n r d) {λ w T : Q} (λ_nonneg : 0 <= λ) (weight_range : 0 <= w <= 1).
Local Notation e := (next_tight n r d).
Local Notation Wk := (head_size n r d).
Local Notation L := (head_lead n r d).
Local Notation p := (head_residual n r d).

Lemma worth_rises_with_time f k t u : t <= u -> worth_at r λ w f k t <= worth_at r λ w f k u.
Proof.
  intro. unfold worth_at. destruct k.
  { unfold residual; simpl; lra. }
  know (residual_falls f k t u H). rewrite !residual_succ. simpl last_residual.
  split_min_max; nra.
Qed.

Lemma worth_rises_with_deadlines f g k t : (forall j, f j <= g j) ->
  worth_at r λ w f k t <= worth_at r λ w g k t.
Proof.
  intro.
  assert (forall k, 0 <= sum g k - sum f k /\ residual g k t - residual f k t <= sum g k - sum f k)
    as X.
  { intro m. unfold residual. walk_up O m. { lra. }
    know (H j). split_min_max; lra. }
  unfold worth_at. destruct (X k). assert (last_residual f k t <= last_residual g k t).
  { destruct k; simpl. { lra. }
    know (H k). split_min_max; lra. }
  nra.
Qed.

Lemma worth_le_mass f k t : worth_at r λ w f k t <= (1 + λ) * (sum f k - sum r k).
Proof.
  unfold worth_at. destruct k.
  { unfold residual; simpl; lra. }
  know (residual_nonneg f k t). rewrite residual_succ. simpl last_residual. split_min_max; nra.
Qed.

Lemma tau_le h c : (c < n)%nat -> tau n r d h c <= r (e c).
Proof.
  intro. unfold tau. destruct (Nat.ltb_spec c n); [|lia].
  destruct (next_tight_spec OK c H) as (A & _). know (releases_in_order _ _ _ OK _ _ A).
  destruct (Qle_bool _ _); split_min_max; lra.
Qed.

(* The estimate is never above the worth. *)
Lemma estimate_le_worth h c : estimate n r d λ w h c <= worth n r d λ w c.
Proof.
  unfold estimate, worth. eapply Qle_trans.
  { apply (worth_rises_with_deadlines _ d). intro; unfold capped; split_min_max; lra. }
  destruct (Nat.ltb_spec c n).
  { apply worth_rises_with_time, tau_le, H. }
  apply worth_le_mass.
Qed.

Lemma worth_of_none : worth n r d λ w 0 == 0.
Proof. unfold worth, worth_at, residual. destruct (_ <? _)%nat; simpl; lra. Qed.

(* Either tau is at least u, or the next tight time comes before u, or tau is the next release. *)
Lemma tau_cases h c u : u <= h -> u <= tau n r d h c \/ (c < n)%nat /\
  (r (e c) < u \/ u <= r (e c) /\ h < d c /\ r c < u /\ tau n r d h c == r c).
Proof.
  intro. unfold tau. destruct (Nat.ltb_spec c n); auto.
  destruct (le_or_gt u (r (e c))); auto.
  destruct (le_or_gt (d c) h); auto.
  destruct (le_or_gt u (r c)). { left; split_min_max; lra. }
  right; split; auto. right. split_min_max; lra.
Qed.

Lemma tau_seen h c : (c < n)%nat -> d c <= h -> tau n r d h c = r (e c).
Proof.
  intros. unfold tau. destruct (Nat.ltb_spec c n); [|lia].
  destruct (le_or_gt (d c) h); auto; lra.
Qed.

Lemma head_sums k u : (k < n)%nat -> u <= d k -> sum d (S (e k)) - sum d k == Wk k * d k /\
  residual d (S (e k)) u - residual d k u == Wk k * (d k - u).
Proof.
  intros. destruct (next_tight_spec OK k H) as (A & _).
  unfold head_size. walk_up k (S (e k)). { lra. }
  destruct (next_tight_same OK k j H !) as [_ E].
  rewrite residual_succ, as_Q_succ. split_min_max; lra.
Qed.

(* What the manual notes of the head, at the start of "Some candidate has a margin of at least
   0". *)
Lemma head_facts k : (k < n)%nat -> 1 <= Wk k /\ 0 < L k /\ residual d k (r (e k))
  == 1 - Wk k * L k /\ 0 <= p k <= L k /\ Wk k * L k + p k <= 1 /\ r (e k) - r k <= spare n r d k /\
  0 <= r (e k) - r k.
Proof.
  intro. destruct (next_tight_spec OK k H) as (A & B & C).
  pose proof (deadline_after_release OK (e k) !) as by_deadline_after_release.
  destruct (head_sums k (r (e k)) H !) as [_ E]. know (as_Q_lt k (S (e k)) !).
  assert (0 <= p k <= L k /\ p k <= residual d k (r (e k))).
  { unfold head_residual, head_lead. generalize (r (e k)) by_deadline_after_release. intros t ?.
    destruct k.
    { unfold residual; simpl; lra. }
    know (deadline_step OK k H). know (residual_nonneg d k t).
    rewrite residual_succ. simpl last_residual. split_min_max; lra. }
  know (releases_in_order _ _ _ OK _ _ A).
  pose proof (delay_nonneg r (S k) (S (e k)) (r (e k)) !
    ltac:(intros; apply (releases_in_order _ _ _ OK); lia)) as by_delay_nonneg.
  unfold spare, delay, head_size, head_lead in *.
  rewrite (as_Q_succ k) in by_delay_nonneg. cbn [sum] in *. lra.
Qed.

(* Residuals are convex in time, and are 0 once the deadlines have passed. *)
Lemma residual_is_convex k t u x : t <= u <= x -> (forall j, (j < k)%nat -> d j <= x) ->
  (x - t) * residual d k u <= (x - u) * residual d k t.
Proof.
  intros. unfold residual. walk_up O k. { lra. }
  know (H0 j !). split_min_max; nra.
Qed.

Lemma residual_zero k x : (forall j, (j < k)%nat -> d j <= x) -> residual d k x == 0.
Proof.
  intros. unfold residual. walk_up O k. { lra. }
  know (H j !). split_min_max; lra.
Qed.

(* Two bounds on the residual of the orders that have left. *)
Lemma old_residual_convex k u : (k < n)%nat -> r (e k) <= u <= d k ->
  L k * residual d k u <= (d k - u) * (1 - Wk k * L k).
Proof.
  intros. destruct (head_facts k H) as (_ & _ & <- & _).
  apply residual_is_convex; auto. intros; apply (deadlines_in_order OK); lia.
Qed.

Lemma old_residual_falls k s : (k < n)%nat -> r (e k) <= s <= d k ->
  residual d k s <= 1 - Wk k * L k - p k + (d k - s).
Proof.
  intros. destruct (head_facts k H) as (_ & _ & <- & _).
  unfold head_residual. revert H0. generalize (r (e k)). intros t ?.
  destruct k.
  { unfold residual; simpl; lra. }
  know (deadline_step OK k H). know (residual_falls d k t s !).
  rewrite !residual_succ. simpl last_residual. split_min_max; lra.
Qed.

Lemma capped_unchanged h k u : (forall j, (j < k)%nat -> d j <= h) ->
  sum (capped d h) k = sum d k /\ residual (capped d h) k u = residual d k u.
Proof.
  intro.
  split; apply sum_ext; intros j J; know (H j J); unfold capped, lesser;
    destruct (le_or_gt (d j) h); auto; lra.
Qed.

Lemma mass_ge f b c s lo : (b <= c)%nat -> (forall j, (b <= j < c)%nat -> r j <= s /\ lo <= f j) ->
  (as_Q c - as_Q b) * (lo - s) <= mass r f b c.
Proof.
  intros. unfold mass. walk_up b c. { lra. }
  know (H0 j Hj). rewrite as_Q_succ. lra.
Qed.

Lemma mass_ge_residual f b c s : (b <= c)%nat ->
  (forall j, (b <= j < c)%nat -> r j <= s /\ s <= f j) -> residual f c s - residual f b s
  <= mass r f b c.
Proof.
  intros. unfold mass. walk_up b c. { lra. }
  know (H0 j Hj). rewrite residual_succ. split_min_max; lra.
Qed.

(* The orders that are pending beside the head, at a time s from its tight time up to its
   deadline. *)
Lemma beside_the_head k s h : (k < n)%nat -> r (e k) <= s <= d k -> d k <= h -> let b := S (e k) in
  let c := released_by n r s in let A := mass r (capped d h) b c in
  (b <= c <= n)%nat /\ d k <= capped d h (pred c) /\ (as_Q c - as_Q b) * (d k - s) <= A /\
  ((b < c)%nat -> capped d h (pred c) - s + (as_Q c - as_Q b - 1) * (d k - s) <= A).
Proof.
  intros. destruct (next_tight_spec OK k H) as (E & _).
  pose proof (released_gt OK s (e k) ! !) as by_released_gt.
  pose proof (@released_le n r s) as by_released_le.
  fold c in by_released_gt, by_released_le.
  assert (forall j, (k <= j < c)%nat -> r j <= s /\ d k <= capped d h j) as X.
  { intros. split.
    { apply (@released_inside n); lia. }
    know (deadlines_in_order OK k j !).
    unfold capped. split_min_max; lra. }
  split. { lia. }
  split. { apply X; lia. }
  split.
  { apply mass_ge. { lia. }
    intros; apply X; lia. }
  intro. know (mass_ge (capped d h) b (pred c) s (d k) ! ltac:(intros; apply X; lia)).
  destruct (X (pred c) !). subst A. clearbody c.
  destruct c. { lia. }
  unfold mass in *. simpl pred in *.
  rewrite (as_Q_succ c). cbn [sum] in *. lra.
Qed.

(* Step 1, with tau moved back to u: first as an equation, and then as a bound on the margin. *)
Lemma step1_eq k s u : (k < n)%nat -> r (e k) <= s <= d k -> d k <= s + T -> u <= d k ->
  λ * spare n r d k + margin_floor n r d λ w T k s - residual d k u
  - (as_Q (released_by n r s) - as_Q k - w) * (d k - u)
  == worth_at r λ w (capped d (s + T)) (released_by n r s) u - worth n r d λ w k - 1
  - delay r k (released_by n r s) s.
Proof.
  intros K Hs Hh Hu. destruct (beside_the_head k s (s + T) K Hs Hh) as (C & Dh & _).
  unfold margin_floor. set (c := released_by n r s) in *.
  set (h := s + T) in *.
  destruct (next_tight_spec OK k K) as (E & _ & E').
  destruct (head_facts k K) as (_ & _ & R & _).
  destruct (head_sums k u K Hu) as [HS _].
  destruct (capped_unchanged h k u ltac:(intros j J; know (deadlines_in_order OK j k !); lra))
    as [C1 C2].
  destruct (capped_unchanged h (S (e k)) u ltac:(intros j J; know (deadlines_in_order OK j (e k) !);
    lra)) as [C3 _].
  assert (residual (capped d h) c u - residual (capped d h) k u
    == sum (capped d h) c - sum (capped d h) k - (as_Q c - as_Q k) * u) as X.
  { walk_up k c. { lra. }
    know (deadlines_in_order OK k j !).
    rewrite residual_succ, as_Q_succ. unfold capped in *. split_min_max; lra. }
  assert (last_residual (capped d h) c u == capped d h (pred c) - u) as Y.
  { clearbody c. destruct c. { lia. }
    simpl in *. split_min_max; lra. }
  unfold worth. destruct (Nat.ltb_spec k n); [|lia].
  unfold worth_at. rewrite Y. rewrite C1, C2 in X.
  unfold mass, head_need, spare, delay, head_residual.
  rewrite C3, R. assert (sum d (S (e k)) == sum d k + Wk k * d k) as -> by lra.
  unfold head_lead, head_size in *. lra.
Qed.

Lemma step1 k s u : (k < n)%nat -> r (e k) <= s <= d k -> d k <= s + T -> u <= d k ->
  u <= tau n r d (s + T) (released_by n r s) ->
  λ * spare n r d k + margin_floor n r d λ w T k s - residual d k u
  - (as_Q (released_by n r s) - as_Q k - w) * (d k - u) <= margin n r d λ w T k s.
Proof.
  intros K Hs Hh Hu Ht. rewrite step1_eq by auto.
  know (worth_rises_with_time (capped d (s + T)) (released_by n r s) _ _ Ht).
  unfold margin, estimate. lra.
Qed.

(* Pretending that the head has left changes every plan's margin by the same amount. *)
Lemma take_head k s c : (k < n)%nat -> (S (e k) < n)%nat -> d k <= r (e (S (e k))) ->
  worth n r d λ w (S (e k)) - worth n r d λ w k - delay r k c s + delay r (S (e k)) c s
  == 1 - head_need n r d λ w k - Wk k * (s - d k) + λ * spare n r d k /\ Wk (S (e k)) * L (S (e k))
  == 1 /\ p (S (e k)) == 0.
Proof.
  intros K B X. destruct (next_tight_spec OK k K) as (E & _ & E').
  set (b := S (e k)) in *.
  destruct (head_facts k K) as (_ & _ & R & _).
  destruct (head_facts b B) as (_ & _ & R' & _).
  destruct (head_sums k (d k) K !) as [HS _]. fold b in HS.
  pose proof (residual_zero b (r (e b)) ltac:(intros j J; know (deadlines_in_order OK j (e k) !);
    lra)) as by_residual_zero.
  assert (p b == 0) as P by (unfold head_residual; unfold b at 1; simpl last_residual;
    split_min_max; lra).
  split; [|lra]. unfold worth. destruct (Nat.ltb_spec k n), (Nat.ltb_spec b n); try lia.
  unfold worth_at, head_need, spare, delay, head_residual in *. fold b.
  rewrite P, R, by_residual_zero. assert (sum d b == sum d k + Wk k * d k) as -> by lra.
  unfold head_lead, head_size. fold b. lra.
Qed.

End Facts.
