(* Steps 2 to 4 of docs/theory/proof-reserve.md: some candidate has a margin of at least 0. *)
Require Export Worth.

Section Lemma.
Context {n r d} (OK : deadlines n r d) {T : Q} (HT : 0 <= T <= 1 # 2).
Local Notation e := (next_tight n r d).
Local Notation W := (head_size n r d).
Local Notation L := (head_lead n r d).
Local Notation p := (head_residual n r d).
Local Notation M := (margin n r d (1 - T) T T).
Local Notation SS := (margin_floor n r d (1 - T) T T).
Local Notation released_by := (released_by n r).
Local Notation spare := (spare n r d).
Let kappa k := W k * L k + p k.
Let weight_range : 0 <= T <= 1.
Proof. lra. Qed.

(* A candidate from the head's tight time up to its deadline. *)
Definition is_candidate k s := r (e k) <= s <= d k /\ d k <= s + T /\
  (s = first_candidate n r d T k \/ exists j, (j < n)%nat /\ s = r j).

(* What step 2 shows of each anchor z. *)
Definition anchor k z := is_candidate k z /\ 0 <= SS k z /\
  (d k - z <= SS k z \/ released_by z = S (e k) /\ (e k = k \/ e k = S k /\ z == r (e k))).

(* Some candidate has a plan that keeps what the head has to spare. *)
Definition has_good_plan k := exists s, is_candidate k s /\ (1 - T) * spare k <= M k s.

(* What step 3 leaves for the last step: a head of one or two orders. *)
Definition is_small_head k := let b := S (e k) in let y := d k - r b in let N := T * kappa k in
  (b < n)%nat /\ d k <= r (e b) /\ 0 < y /\ d b - d k + (W k + 2 - T) * y < N /\
  (e k = k \/ e k = S k /\ L k * (2 * L k - N) < (1 - T * L k) * y).

(* Step 2, for the first candidate. *)
Lemma first_anchor k : (k < n)%nat -> anchor k (first_candidate n r d T k).
Proof.
  intro K. destruct (head_facts OK k K) as (W1 & L0 & _ & P & Ka & _).
  destruct (next_tight_spec OK k K) as (E & _).
  set (z := first_candidate n r d T k).
  pose proof (greater_spec (r (e k)) (d k - T)) as by_greater_spec.
  fold (first_candidate n r d T k) z in by_greater_spec.
  assert (is_candidate k z) as Pl by (unfold is_candidate, head_lead in *; repeat split; auto; lra).
  split; auto. destruct Pl as (Z1 & Z2 & _).
  destruct (beside_the_head OK k z _ K Z1 Z2) as (C & Dh & A & _). know (as_Q_le _ _ (proj1 C)).
  nonneg_product (as_Q (released_by z) - as_Q (S (e k))) (d k - z).
  nonneg_product (1 - T) (mass r (capped d (z + T)) (S (e k)) (released_by z)).
  nonneg_product T (capped d (z + T) (pred (released_by z)) - d k).
  assert ((as_Q (released_by z) - as_Q k) * (d k - z) - T * kappa k <= SS k z)
    by (unfold margin_floor, head_need, kappa; lra).
  clear H H0 H1 A Dh. unfold kappa in *.
  destruct by_greater_spec as [[? Z]|[? Z]].
  - assert (d k - z == T) as X by lra.
    rewrite X in *. nonneg_product T (1 - W k * L k - p k).
    unfold head_size in W1. nonneg_product (as_Q (released_by z) - as_Q k - 1) T.
    split. { lra. }
    destruct (le_lt_dec (released_by z) (S k)). { right; lia. }
    left. pose proof (as_Q_lt _ _ l) as by_as_Q_lt.
    rewrite as_Q_succ in by_as_Q_lt. nonneg_product (as_Q (released_by z) - as_Q k - 2) T. lra.
  - pose proof (released_at_tight OK k z K Z) as by_released_at_tight.
    rewrite by_released_at_tight in *. fold (W k) in *.
    assert (d k - z == L k) as X by (unfold head_lead; lra).
    rewrite X in *. nonneg_product (W k - 1) (L k).
    nonneg_product ((1 # 2) - T) (W k * L k + p k).
    split. { lra. }
    destruct (le_lt_dec (e k) (S k)).
    { right; split; auto. destruct (Nat.eq_dec (e k) k); auto. right; split; auto; lia. }
    left. know (as_Q_lt _ _ l).
    assert (3 <= W k) by (unfold head_size; rewrite as_Q_succ in *; lra).
    nonneg_product (W k - 3) (L k). lra.
Qed.

(* Step 2, for a later release that is long or tight. *)
Lemma later_anchor k z j : (k < n)%nat -> is_candidate k z -> (released_by z <= j < n)%nat ->
  r j < d k -> r j + T < d j \/ (exists i, (i < n)%nat /\ j = e i) -> anchor k (r j) /\
  (released_by z < released_by (r j))%nat.
Proof.
  intros K (Z1 & Z2 & _) J X Why. know (released_outside OK z j J).
  set (s := r j) in *.
  assert (is_candidate k s) as Pl by (unfold is_candidate; repeat split; try lra; right; exists j;
    split; auto; lia).
  know (released_gt OK s j ! (Qle_refl _)).
  split; [|lia]. split; auto. enough (d k - s <= SS k s) by (split; [lra|auto]).
  destruct (head_facts OK k K) as (W1 & L0 & _ & P & Ka & _).
  destruct (beside_the_head OK k z _ K Z1 Z2) as (C0 & _).
  destruct Pl as (S1 & S2 & _). destruct (beside_the_head OK k s _ K S1 S2) as (C & Dh & _ & A).
  specialize (A !). know (as_Q_lt (S (e k)) (released_by s) !).
  unfold margin_floor, head_need. cbv zeta.
  assert (as_Q (released_by s) - as_Q k == W k + (as_Q (released_by s) - as_Q (S (e k)))) as ->
    by (unfold head_size; lra).
  assert (1 <= as_Q (released_by s) - as_Q (S (e k))) by lra.
  set (m := as_Q (released_by s) - as_Q (S (e k))) in *.
  destruct (le_or_gt (d (pred (released_by s))) (s + T)).
  - destruct Why as [Long|(i & I & Ei)].
    { know (deadlines_in_order OK j (pred (released_by s)) !). lra. }
    pose proof (released_at_tight OK i s I ltac:(subst s j; lra)) as by_released_at_tight.
    destruct (next_tight_spec OK i I) as (_ & G & _).
    rewrite <- by_released_at_tight, <- Ei in G. fold s in G.
    know (old_residual_falls OK k s K S1).
    destruct (head_sums OK k s K !) as [_ HS].
    pose proof (@mass_ge_residual r (capped d (s + T)) (S (e k)) (released_by s) s !)
      as by_mass_ge_residual.
    lapply by_mass_ge_residual; [clear by_mass_ge_residual; intro by_mass_ge_residual|].
    2: {
      intros h ?. split.
      { apply (@released_inside n); lia. }
      know (deadlines_in_order OK k h ltac:(know (next_tight_spec OK k K); lia)).
      unfold capped; split_min_max; lra. }
    destruct (@capped_unchanged d (s + T) (released_by s) s
      ltac:(intros h ?; know (deadlines_in_order OK h (pred (released_by s)) !); lra)) as [_ C1].
    destruct (@capped_unchanged d (s + T) (S (e k)) s
      ltac:(intros h ?; know (deadlines_in_order OK h (pred (released_by s)) !); lra)) as [_ C2].
    rewrite C1, C2 in by_mass_ge_residual.
    set (a := mass _ _ _ _) in *.
    set (l := d k - s) in *.
    assert (0 < l) by (unfold l; lra).
    nonneg_product (m - 1) l. nonneg_product (1 - 2 * T) a.
    nonneg_product T (a - (W k * L k + p k - (W k + 1) * l)). nonneg_product (W k - 1) l.
    nonneg_product (1 - 2 * T) ((W k + 1) * l).
    nonneg_product T (capped d (s + T) (pred (released_by s)) - d k). lra.
  - assert (capped d (s + T) (pred (released_by s)) == s + T) as Y
      by (unfold capped; split_min_max; lra).
    rewrite Y in *. set (a := mass _ _ _ _) in *.
    nonneg_product (m - 1) (d k - s). nonneg_product (W k - 1) (d k - s).
    nonneg_product (1 - T) (a - T). nonneg_product T (1 - W k * L k - p k).
    nonneg_product (1 - T) (d k - s). lra.
Qed.

(* Step 3: go on from anchor to anchor. At the last, it or the next release will do, unless the head
   is small. *)
Lemma step3 k : (k < n)%nat -> forall z, anchor k z -> has_good_plan k \/ is_small_head k.
Proof.
  intros K z. remember (n - released_by z)%nat as f. revert z Heqf.
  induction f as [f IH] using lt_wf_ind. intros z -> (Pl & S0 & S1).
  pose proof Pl as (Z1 & Z2 & _).
  destruct (head_facts OK k K) as (W1 & L0 & _ & P & Ka & Sp & Sp').
  destruct (beside_the_head OK k z _ K Z1 Z2) as (C & _).
  destruct (next_tight_spec OK k K) as (Ek & _).
  pose proof (@residual_zero d k (d k) ltac:(intros; apply (deadlines_in_order OK); lia)) as R0.
  assert (forall j, (released_by z <= j < n)%nat -> r j < d k -> r j + T < d j \/
    (exists i, (i < n)%nat /\ j = e i) -> has_good_plan k \/ is_small_head k) as Go.
  { intros j J X Why. destruct (later_anchor k z j K Pl J X Why). know (@released_le n r (r j)).
    eapply IH; [|reflexivity|eauto]. lia. }
  clear IH. set (c := released_by z) in *.
  destruct (@tau_cases n r d (z + T) c (d k) Z2) as [Y|(Cn & [Y|(Y1 & Y2 & Y3 & Y4)])].
  { left. exists z. split; auto. know (step1 OK (λ := 1 - T) weight_range k z (d k) K Z1 Z2 ! Y).
    lra. }
  { destruct (next_tight_spec OK c Cn) as (E & _).
    apply (Go (e c)); eauto. }
  destruct (le_or_gt (d c) (r c + T)) as [Seen|]; [|apply (Go c); auto; lia]. clear Go.
  pose proof (released_outside OK z c !) as Zc.
  set (z1 := r c) in *.
  set (y := d k - z1).
  assert (is_candidate k z1) as Pl1 by (unfold is_candidate; repeat split; try lra; right; exists c;
    auto).
  destruct (le_or_gt ((1 - T) * spare k) (M k z)) as [|Mz]. { left; exists z; auto. }
  destruct (le_or_gt ((1 - T) * spare k) (M k z1)) as [|Mz1]. { left; exists z1; auto. }
  right.
  pose proof (step1 OK (λ := 1 - T) weight_range k z z1 K Z1 Z2 ! ltac:(fold c; lra)) as H1.
  fold c y in H1. pose proof (old_residual_convex OK k z1 K !) as Cv.
  fold y in Cv. destruct (next_tight_spec OK c Cn) as (Ec & _).
  pose proof (released_gt OK z1 c Cn (Qle_refl _)) as by_released_gt.
  know (@released_below n r z1 (e c) !).
  destruct (next_tight_same OK c (released_by z1) Cn !) as [E1 D1].
  destruct (next_tight_same OK c (pred (released_by z1)) Cn !) as [_ D2].
  pose proof (step1 OK (λ := 1 - T) (T := T) weight_range k z1 (d k) K ! ! !
    ltac:(rewrite tau_seen, E1 by (lia || lra); lra)) as by_step1.
  destruct (beside_the_head OK k z1 (z1 + T) K ! !) as (_ & _ & _ & A).
  specialize (A !). unfold margin_floor, head_need in by_step1. cbv zeta in by_step1.
  fold y in by_step1, A.
  assert (capped d (z1 + T) (pred (released_by z1)) == d c) as X
    by (unfold capped; split_min_max; lra).
  rewrite X in *. pose proof (as_Q_lt _ _ by_released_gt) as by_as_Q_lt.
  pose proof (as_Q_le _ _ (proj1 C)) as by_as_Q_le.
  assert (0 < y) by (unfold y; lra).
  set (a := mass _ _ _ _) in *.
  nonneg_product (as_Q (released_by z1) - as_Q (S (e k)) - 1) y.
  assert (d c - d k + (as_Q c - as_Q k + 2 - T) * y < T * kappa k) as Three.
  { nonneg_product (as_Q (released_by z1) - as_Q c - 1) y.
    nonneg_product (1 - T) (a - (d c - z1)).
    unfold kappa, y in *. lra. }
  set (O := residual d k z1) in *.
  set (m := as_Q c - as_Q (S (e k))).
  assert (0 <= m) by (unfold m; lra).
  assert (as_Q c - as_Q k == W k + m) as Em by (unfold head_size, m; lra).
  rewrite Em in *. assert (SS k z < O + (W k + m - T) * y) as Neg by lra.
  clear A by_step1 H1 Mz Mz1 X R0 D1 D2 by_as_Q_lt by_as_Q_le Y4.
  destruct S1 as [S1|[Cb S1]].
  - exfalso. nonneg_product (W k) (L k).
    assert (0 <= kappa k <= 1) by (unfold kappa; lra).
    nonneg_product (W k) y.
    assert (0 <= O + W k * y) by (know (residual_nonneg d k z1); unfold O; lra).
    assert (kappa k * (O + W k * y) <= (W k + 1) * y).
    { assert (kappa k <= (W k + 1) * L k) by (unfold kappa; lra).
      nonneg_product ((W k + 1) * L k - kappa k) (O + W k * y).
      nonneg_product (W k + 1) (y - L k * (O + W k * y)). lra. }
    nonneg_product T y. nonneg_product m y.
    nonneg_product (kappa k) (O + W k * y + m * y - (d k - z)).
    nonneg_product (1 - kappa k) (m * y). nonneg_product (1 - kappa k) (T - (d k - z)).
    nonneg_product (1 - T) y. lra.
  - assert (m == 0) as M0 by (unfold m; rewrite Cb; lra).
    rewrite M0 in *. unfold is_small_head.
    rewrite <- Cb. fold z1 y. repeat split; auto. { lra. }
    destruct S1 as [|[E2 Zt]]; auto. right; split; auto.
    assert (W k == 2) as W2 by (unfold head_size; rewrite E2, !as_Q_succ; lra).
    assert (SS k z == 2 * L k - T * kappa k) as ES.
    { unfold margin_floor, head_need, kappa, mass. fold c.
      rewrite Cb. simpl pred. fold (W k).
      destruct (next_tight_spec OK k K) as (_ & _ & D).
      assert (capped d (z + T) (e k) == d k) as -> by (unfold capped; split_min_max; lra).
      unfold head_lead. rewrite W2. lra. }
    rewrite ES, W2 in *. clear - Neg Cv L0. nra.
Qed.

(* The inequality that ends step 4. *)
Lemma head_of_two_inequality N l y : 0 < l -> 0 < y -> N <= 3 * (T * l) -> N <= 1 # 2 ->
  l * (2 * l - N) < (1 - T * l) * y -> 3 * N - 1 <= 3 * (3 - T) * y.
Proof.
  intros. destruct (le_or_gt N (1 # 3)). { nra. }
  assert (2 * N <= 3 * l) by nra.
  assert (2 * N * N <= 9 * (l * (2 * l - N))) by nra.
  assert (3 * ((1 - T * l) * y) <= (3 - N) * y) by nra.
  assert (0 <= (1 - 2 * N) * (3 - 4 * N)) by nra.
  assert (3 * N - 1 <= (15 # 2) * y) by nra. nra.
Qed.

(* Step 4: a small head waits for the next one. *)
Theorem some_margin k : (k < n)%nat -> exists s, first_candidate n r d T k <= s /\
  (s = first_candidate n r d T k \/ exists j, (j < n)%nat /\ s = r j) /\ 0 <= M k s.
Proof.
  intro K. destruct (head_facts OK k K) as (W1 & L0 & _ & P & Ka & Sp & Sp').
  destruct (step3 k K _ (first_anchor k K)) as [(s & (A & B & C) & D)|(B & X & Y & Three & Sm)].
  { exists s. repeat split; auto.
    { unfold first_candidate; split_min_max; lra. }
    nonneg_product (1 - T) (spare k). lra. }
  set (b := S (e k)) in *.
  set (y := d k - r b) in *.
  destruct (head_facts OK b B) as (W1' & L0' & _ & _ & _ & Spb & _). nonneg_product (W k) (L k).
  assert (0 <= kappa k <= 1) by (unfold kappa; lra).
  nonneg_product T (1 - kappa k). nonneg_product (W k + 2 - T) y.
  destruct (take_head OK (λ := 1 - T) (w := T) k 0 0 K B X) as (_ & One & _). fold b in One.
  assert (L b < T) by (unfold head_lead; lra).
  assert (2 < W b) as W3 by (assert (L b < 1 # 2) as Z by lra; clear - Z One L0'; nra).
  destruct (step3 b B _ (first_anchor b B))
    as [(s & (S1 & S2 & S3) & Ms)|(_ & _ & _ & _ & [E|[E _]])].
  2, 3: unfold head_size in W3; rewrite E, !as_Q_succ in W3; lra.
  exists s. split.
  { unfold first_candidate, head_lead in *; split_min_max; lra. }
  split.
  { right. destruct S3 as [->|]; auto.
    exists (e b). split.
    { apply (next_tight_spec OK b B). }
    unfold first_candidate, greater, head_lead in *.
    destruct (le_or_gt (r (e b)) (d b - T)); auto; lra. }
  destruct (take_head OK (λ := 1 - T) (w := T) k s (released_by s) K B X) as (Take & _).
  fold b in Take. assert (y <= spare b) by (unfold y; lra).
  nonneg_product (1 - T) (spare b - y). nonneg_product (1 - T) (spare k).
  enough (W k * (s - d k) <= 1 - T * kappa k + (1 - T) * y) by (unfold margin, head_need, kappa in
    *; lra).
  nonneg_product (1 - T) y. destruct Sm as [E|[E Neg]].
  - assert (W k == 1) as X1 by (unfold head_size; rewrite E, !as_Q_succ; lra).
    rewrite X1. lra.
  - assert (W k == 2) as X2 by (unfold head_size; rewrite E, !as_Q_succ; lra).
    know (head_of_two_inequality (T * kappa k) (L k) y L0 Y ltac:(nonneg_product T (L k - p k);
      unfold kappa; rewrite X2; lra) ! Neg).
    rewrite X2 in *. lra.
Qed.

End Lemma.
