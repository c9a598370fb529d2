(* Steps 2, 3 and 5 of docs/theory/proof-relay.md: some plan has a margin of at least 0. *)
Require Export RelayBurst.

Section Lemma.
Context {n r d} (OK : deadlines n r d) {λ T : Q} {c0 : nat} (HC : constants λ T (as_Q c0)).
Local Notation e := (next_tight n r d).
Local Notation released_by := (released_by n r).
Local Notation spare := (spare n r d).
Local Notation W := (head_size n r d).
Local Notation L := (head_lead n r d).
Local Notation p := (head_residual n r d).
Local Notation N := (head_need n r d λ λ).
Local Notation M := (margin n r d λ λ T).
Local Notation SS := (margin_floor n r d λ λ T).
Local Notation has_good_plan := (@has_good_plan n r d λ T).
Let weight_range := weight_range HC.

(* A candidate from the head's tight time up to its deadline. *)
Definition is_candidate k s := r (e k) <= s <= d k /\ d k <= s + T /\
  (s = first_candidate n r d T k \/ exists j, (j < n)%nat /\ s = r j).

(* A of step 1. *)
Definition mass_beside k z := mass r (capped d (z + T)) (S (e k)) (released_by z).

(* What step 2 shows of each anchor z. *)
Definition anchor k z :=
  is_candidate k z /\ (0 <= SS k z /\ (2 * λ * (d k - z) <= λ * mass_beside k z + SS k z \/
  released_by z = S (e k) /\ (e k = k /\ (z == r (e k) \/ z == d k - T) \/ e k = S k /\
  z == r (e k))) \/ exists i, (i < n)%nat /\ e i = i /\ z = r i /\ (S (e k) + c0 <= S i)%nat /\
  z < d k /\ d i <= z + T /\ SS k z < 0).

(* What step 3 leaves for the last step: a head of one or two orders. *)
Definition is_small_head k := let b := S (e k) in let y := d k - r b in
  (b < n)%nat /\ d k <= r (e b) /\ 0 < y /\ d b <= r b + T /\
  (1 + λ) * (r (e b) - d k) + 2 * λ * L b + (W k + 1 + λ) * y < N k /\
  (e k = k /\ (exists ell, (ell == L k \/ ell == T) /\ L k * (ell - N k) < (1 - λ * L k) * y) \/
  e k = S k /\ r (e k) + T < d b /\ L k * (2 * L k - N k) < (1 - λ * L k) * y).

Lemma head_need_le k : (k < n)%nat -> let κ := W k * L k + p k in
  0 <= κ <= 1 /\ N k <= (1 - λ) * κ /\ N k <= 2 * λ * T * κ /\ N k <= 2 * λ * T.
Proof.
  intros K κ. destruct (head_facts OK k K) as (W1 & L0 & _ & P & Ka & _).
  destruct (constants_range HC) as (La & HT & Th & _). nonneg_product (W k) (L k).
  assert (0 <= κ <= 1) by (unfold κ; lra).
  nonneg_product (1 - 2 * λ) (p k). nonneg_product (2 * λ * T - (1 - λ)) κ.
  nonneg_product (2 * λ * T) (1 - κ).
  unfold head_need, κ in *. lra.
Qed.

Lemma margin_floor_ge k s : (k < n)%nat -> r (e k) <= s <= d k -> d k <= s + T ->
  (as_Q (released_by s) - as_Q (S (e k))) * (d k - s) <= mass_beside k s /\ 0 <= mass_beside k s /\
  λ * mass_beside k s + (as_Q (released_by s) - as_Q k) * (d k - s) - N k <= SS k s.
Proof.
  intros K S1 S2. destruct (beside_the_head OK k s _ K S1 S2) as (C & Dh & A & _).
  know (as_Q_le _ _ (proj1 C)). know weight_range.
  nonneg_product (as_Q (released_by s) - as_Q (S (e k))) (d k - s).
  nonneg_product λ (capped d (s + T) (pred (released_by s)) - d k).
  unfold margin_floor, mass_beside. lra.
Qed.

(* Step 2, for the first candidate. *)
Lemma first_anchor k : (k < n)%nat -> anchor k (first_candidate n r d T k).
Proof.
  intro K. destruct (head_facts OK k K) as (W1 & L0 & _ & P & _).
  destruct (next_tight_spec OK k K) as (E & _).
  destruct (constants_range HC) as (La & HT & _).
  destruct (head_need_le k K) as (_ & _ & _ & Nk).
  set (z := first_candidate n r d T k).
  pose proof (greater_spec (r (e k)) (d k - T)) as by_greater_spec.
  fold (first_candidate n r d T k) z in by_greater_spec.
  assert (is_candidate k z) as Pl by (unfold is_candidate, head_lead in *; repeat split; auto; lra).
  split; auto. left. destruct Pl as (Z1 & Z2 & _).
  destruct (beside_the_head OK k z _ K Z1 Z2) as (C & _).
  destruct (margin_floor_ge k z K Z1 Z2) as (_ & A & Sl). nonneg_product λ (mass_beside k z).
  destruct by_greater_spec as [[? Z]|[? Z]].
  - assert (d k - z == T) as X by lra.
    rewrite X in *. know (as_Q_lt k (released_by z) !).
    nonneg_product (as_Q (released_by z) - as_Q k - 1) T. nonneg_product (1 - 2 * λ) T.
    split. { lra. }
    destruct (le_lt_dec (released_by z) (S k)).
    { right. split. { lia. }
      left. split; auto. lia. }
    left. pose proof (as_Q_lt _ _ l) as by_as_Q_lt.
    rewrite as_Q_succ in by_as_Q_lt. nonneg_product (as_Q (released_by z) - as_Q k - 2) T. lra.
  - pose proof (released_at_tight OK k z K Z) as by_released_at_tight.
    rewrite by_released_at_tight in *. fold (W k) in *.
    assert (d k - z == L k) as X by (unfold head_lead; lra).
    rewrite X in *. unfold head_need in Sl. nonneg_product λ (L k - p k).
    nonneg_product (λ * L k) (W k - 1).
    split. { lra. }
    destruct (le_lt_dec (e k) (S k)).
    { right; split; auto. destruct (Nat.eq_dec (e k) k); auto. right; split; auto; lia. }
    left. know (as_Q_lt _ _ l).
    assert (3 <= W k) by (unfold head_size; rewrite as_Q_succ in *; lra).
    nonneg_product (λ * L k) (W k - 3). lra.
Qed.

(* Step 2, for a later release that is long or tight. *)
Lemma later_anchor k z j : (k < n)%nat -> is_candidate k z -> (released_by z <= j < n)%nat ->
  r j < d k -> r j + T < d j \/ e j = j -> anchor k (r j) /\
  (released_by z < released_by (r j))%nat.
Proof.
  intros K (Z1 & Z2 & _) J X Why. know (released_outside OK z j J).
  set (s := r j) in *.
  assert (is_candidate k s) as Pl by (unfold is_candidate; repeat split; try lra; right; exists j;
    split; auto; lia).
  know (released_gt OK s j ! (Qle_refl _)).
  split; [|lia]. split; auto. destruct (constants_range HC) as (La & HT & _ & _ & _ & Cd).
  destruct (head_need_le k K) as (_ & Nk & _ & NT).
  destruct (head_facts OK k K) as (W1 & _).
  destruct (beside_the_head OK k z _ K Z1 Z2) as (C0 & _).
  destruct (next_tight_spec OK k K) as (Ek & _).
  destruct Pl as (S1 & S2 & _).
  destruct (beside_the_head OK k s _ K S1 S2) as (C & Dh & A1 & A2).
  specialize (A2 !). fold (mass_beside k s) in A1, A2.
  know (as_Q_lt (S (e k)) (released_by s) !).
  set (m := as_Q (released_by s) - as_Q (S (e k))) in *.
  assert (1 <= m) as M1 by (unfold m; lra).
  set (l := d k - s) in *.
  assert (0 < l) as L0 by (unfold l; lra).
  nonneg_product (m - 1) l. nonneg_product (W k - 1) l. nonneg_product λ l.
  nonneg_product λ (mass_beside k s - l).
  assert (SS k s == λ * mass_beside k s + λ * (capped d (s + T) (pred (released_by s)) - d k)
    + (W k + m) * l - N k) as ES by (unfold margin_floor, mass_beside, head_size, m, l; lra).
  destruct (le_or_gt (d (pred (released_by s))) (s + T)) as [Short|Long].
  - destruct Why as [Long|Ej].
    { know (deadlines_in_order OK j (pred (released_by s)) !). lra. }
    destruct (tight_facts OK j ! Ej) as [G Cs]. fold s in G, Cs.
    rewrite Cs in Short, ES, Dh. simpl pred in *.
    assert (capped d (s + T) j == d j) as Y by (unfold capped; split_min_max; lra).
    rewrite Y in *. clear A2. destruct (le_lt_dec (S (e k) + c0) (S j)) as [Many|Few].
    + destruct (le_or_gt 0 (SS k s)).
      2: {
        right. exists j. repeat split; auto; lia. }
      left. split; auto. left. pose proof (as_Q_le _ _ Many) as by_as_Q_le.
      rewrite as_Q_add, <- Cs in by_as_Q_le. know (constants_range HC).
      assert (2 <= m) by (unfold m; lra).
      nonneg_product (m - 2) l. nonneg_product λ (mass_beside k s - 2 * l). lra.
    + left. enough (λ * l <= SS k s) by (split; [|left]; lra).
      pose proof (as_Q_lt _ _ Few) as by_as_Q_lt.
      rewrite as_Q_add, <- Cs in by_as_Q_lt.
      assert (m <= as_Q c0 - 1) by (unfold m; lra).
      pose proof (old_residual_falls OK k s K S1) as by_old_residual_falls.
      destruct (head_sums OK k s K !) as [_ HS]. fold l in by_old_residual_falls, HS.
      set (A0 := residual d (S j) s - residual d (S (e k)) s).
      assert (A0 <= mass_beside k s).
      { unfold mass_beside, mass. rewrite Cs.
        rewrite (proj1 (@capped_unchanged d (s + T) (S j) 0
          ltac:(intros i ?; know (deadlines_in_order OK i j !); lra))).
        rewrite (proj1 (@capped_unchanged d (s + T) (S (e k)) 0
          ltac:(intros i ?; know (deadlines_in_order OK i j !); lra))).
        apply mass_ge_residual. { lia. }
        intros i ?. know (deadlines_in_order OK k i !).
        split. { apply OK; lia. }
        lra. }
      assert (A0 <= m * (d j - s)).
      { unfold A0, m. rewrite Cs.
        apply (induction_from (fun c => residual d c s - residual d (S (e k)) s
          <= (as_Q c - as_Q (S (e k))) * (d j - s)) (S (e k))).
        { lia. }
        { lra. }
        intros i ? IH. know (deadlines_in_order OK i j !).
        rewrite (residual_succ d i), (as_Q_succ i). split_min_max; lra. }
      assert (W k * L k + p k <= A0 + (W k + 1) * l) by (unfold A0; lra).
      clearbody A0. nonneg_product λ (mass_beside k s - A0).
      nonneg_product (1 - λ) (A0 + (W k + 1) * l - (W k * L k + p k)).
      nonneg_product (1 - 2 * λ) (m * (d j - s) - A0).
      nonneg_product (as_Q c0 - 1 - m) (1 - 2 * λ).
      nonneg_product (λ - m * (1 - 2 * λ)) (d j - d k). nonneg_product λ ((m - 1) * l).
      nonneg_product λ ((W k - 1) * l). nonneg_product (3 * λ - 1) l.
      unfold l in *. lra.
  - assert (capped d (s + T) (pred (released_by s)) == s + T) as Y
      by (unfold capped; split_min_max; lra).
    rewrite Y in *. nonneg_product λ (mass_beside k s - T). nonneg_product (1 - λ) l. left.
    unfold l in *. split; [|left]; lra.
Qed.

Lemma worth_gain f j x t : x <= t <= f j -> worth_at r λ λ f (S j) x + (1 - λ) * (t - x)
  <= worth_at r λ λ f (S j) t.
Proof.
  intro. unfold worth_at. rewrite !residual_succ. simpl last_residual.
  know (residual_falls f j x t !).
  assert (positive_part (f j - x) == f j - x) as -> by (split_min_max; lra).
  assert (positive_part (f j - t) == f j - t) as -> by (split_min_max; lra). lra.
Qed.

(* Step 3: go on from anchor to anchor. At the last, it or the next release will do, unless the head
   is small. *)
Lemma step3 k : (k < n)%nat -> forall z, anchor k z -> has_good_plan k \/ is_small_head k.
Proof.
  intros K z. remember (n - released_by z)%nat as f. revert z Heqf.
  induction f as [f IH] using lt_wf_ind. intros z -> (Pl & An).
  pose proof Pl as (Z1 & Z2 & _).
  destruct (constants_range HC) as (La & HT & _ & C34 & _).
  destruct (head_facts OK k K) as (W1 & L0 & _ & P & _).
  destruct (beside_the_head OK k z _ K Z1 Z2) as (C & _).
  destruct (next_tight_spec OK k K) as (Ek & _ & Dk).
  pose proof (@residual_zero d k (d k) ltac:(intros; apply (deadlines_in_order OK); lia)) as R0.
  assert (forall j, (released_by z <= j < n)%nat -> r j < d k -> r j + T < d j \/ e j = j ->
    has_good_plan k \/ is_small_head k) as Go.
  { intros j J X Why. destruct (later_anchor k z j K Pl J X Why). know (@released_le n r (r j)).
    eapply IH; [|reflexivity|eauto]. lia. }
  assert (forall s, is_candidate k s -> λ * spare k <= M k s -> has_good_plan k \/ is_small_head k)
    as Done.
  { intros s ((? & ?) & ? & ?) ?. left.
    exists s. repeat split; auto. now left. }
  clear IH.
  destruct (@tau_cases n r d (z + T) (released_by z) (d k) Z2)
    as [Y|(Cn & [Y|(Y1 & Y2 & Y3 & Y4)])].
  { destruct An as [[S0 _]|(i & I & Ei & -> & Many & X & Di & Neg)].
    - apply (Done z Pl). know (step1 OK (λ := λ) weight_range k z (d k) K Z1 Z2 ! Y). lra.
    - left. apply (burst_has_plan OK HC k i); auto. intro B.
      destruct (tight_facts OK i I Ei) as [_ E].
      rewrite E in Y. know (tau_le OK (r i + T) _ B). lra. }
  { destruct (next_tight_spec OK _ Cn) as (E & _).
    apply (Go (e (released_by z))); auto. right. now apply next_tight_idempotent. }
  set (c := released_by z) in *.
  destruct (le_or_gt (d c) (r c + T)) as [Seen|]; [|apply (Go c); auto; lia]. clear Go.
  pose proof (released_outside OK z c !) as Zc.
  set (z1 := r c) in *.
  set (y := d k - z1).
  assert (0 < y) as Y0 by (unfold y; lra).
  assert (is_candidate k z1) as Pl1 by (unfold is_candidate; repeat split; try lra; right; exists c;
    auto).
  destruct (le_or_gt (λ * spare k) (M k z)) as [|Mz]. { now apply (Done z). }
  destruct (le_or_gt (λ * spare k) (M k z1)) as [|Mz1]. { now apply (Done z1). }
  right. clear Done. destruct (head_facts OK c Cn) as (_ & Lc & _).
  destruct (next_tight_spec OK c Cn) as (Ec & _).
  assert (λ * mass_beside k z + (1 + λ) * (r (e c) - d k) + 2 * λ * L c
    + (as_Q c - as_Q k + 1 + λ) * y < N k) as Four.
  { pose proof (released_gt OK z1 c Cn (Qle_refl _)) as by_released_gt.
    know (@released_below n r z1 (e c) !).
    destruct (next_tight_same OK c (released_by z1) Cn !) as [E1 D1].
    destruct (next_tight_same OK c (pred (released_by z1)) Cn !) as [_ D2].
    assert (capped d (z1 + T) (pred (released_by z1)) == d c) as X
      by (unfold capped; split_min_max; lra).
    pose proof (step1_eq OK (λ := λ) (w := λ) (T := T) k z1 (d k) K ! ! !) as by_step1_eq.
    pose proof (worth_gain (capped d (z1 + T)) (pred (released_by z1)) (d k) (r (e c))
      ltac:(unfold head_lead in Lc; lra)) as by_worth_gain.
    replace (S (pred (released_by z1))) with (released_by z1) in by_worth_gain by lia.
    unfold margin, estimate in Mz1. rewrite tau_seen, E1 in Mz1 by (lia || lra).
    unfold margin_floor in by_step1_eq. cbv zeta in by_step1_eq.
    rewrite X in by_step1_eq.
    know (@mass_ge r (capped d (z1 + T)) c (released_by z1) z1 (d c) ! ltac:(intros j ?; split;
      [apply (@released_inside n); lia|know (deadlines_in_order OK c j !); unfold capped;
      split_min_max; lra])).
    assert (mass_beside k z <= mass r (capped d (z1 + T)) (S (e k)) c).
    { unfold mass_beside, mass. fold c. clearbody z1. clear - C Zc.
      generalize (S (e k)) (proj1 C). intros b B. clearbody c. walk_up b c. { lra. }
      unfold capped in *. split_min_max; lra. }
    know (as_Q_lt _ _ by_released_gt).
    nonneg_product (as_Q (released_by z1) - as_Q c - 1) (d c - z1).
    nonneg_product (as_Q (released_by z1) - as_Q c - 1) y.
    assert (0 <= λ * (mass r (capped d (z1 + T)) (S (e k)) (released_by z1) - mass_beside k z
      - (d c - z1))) by (apply Qmult_le_0_compat; unfold mass in *; lra).
    unfold y, head_lead in *. lra. }
  pose proof (step1 OK (λ := λ) weight_range k z z1 K Z1 Z2 ! ltac:(fold c; lra)) as by_step1.
  fold c y in by_step1. pose proof (old_residual_convex OK k z1 K !) as Cv.
  fold y in Cv. know (residual_nonneg d k z1).
  set (O := residual d k z1) in *.
  pose proof (as_Q_le _ _ (proj1 C)) as by_as_Q_le.
  destruct (margin_floor_ge k z K Z1 Z2) as (A1 & A0 & _). fold c in A1.
  set (m := as_Q c - as_Q (S (e k))) in *.
  assert (0 <= m) as M0 by (unfold m; lra).
  assert (as_Q c - as_Q k == W k + m) as Em by (unfold head_size, m; lra).
  rewrite Em in *. assert (SS k z < O + (W k + m - λ) * y) as Neg by lra.
  clear by_step1 Mz Mz1 R0 Y4 by_as_Q_le.
  destruct (head_need_le k K) as (Ka & _ & NT & _).
  assert (W k * L k + p k <= (W k + 1) * L k) as KL by lra.
  set (κ := W k * L k + p k) in *.
  set (l := d k - z) in *.
  assert (0 <= l <= T) as Hl by (unfold l; lra).
  nonneg_product λ l. nonneg_product λ (mass_beside k z). nonneg_product m y. nonneg_product λ y.
  nonneg_product (W k) y.
  assert (λ * mass_beside k z + (W k + m + 1) * y < 2 * λ * κ * l) as Key.
  { nonneg_product (1 - 2 * λ) (r (e c) - d k). nonneg_product λ (r (e c) - d k).
    nonneg_product (1 - λ) (r (e c) - d k). nonneg_product λ (d c - z - T).
    nonneg_product (λ * (1 - κ)) (T - l).
    unfold head_lead, l in *. lra. }
  destruct An as [[S0 [Reg|[Cb Sm]]]|(i & I & Ei & Ez & Many & _)].
  - exfalso. nonneg_product κ (O + (W k + m) * y - SS k z).
    nonneg_product ((W k + 1) * L k - κ) (O + W k * y).
    nonneg_product (W k + 1) (y - L k * (O + W k * y)). nonneg_product (1 - κ) (m * y).
    nonneg_product κ (λ * mass_beside k z + SS k z - 2 * λ * l).
    nonneg_product (1 - κ) (λ * mass_beside k z). lra.
  - assert (m == 0) as X by (unfold m; rewrite Cb; lra).
    rewrite X in *. assert (SS k z == W k * l - N k) as ES.
    { unfold margin_floor, mass. fold c.
      rewrite Cb. simpl pred. fold (W k) l.
      assert (capped d (z + T) (e k) == d k) as -> by (unfold capped; split_min_max; lra). lra. }
    positive_product (L k) (O + (W k - λ) * y - SS k z).
    rewrite ES in *. unfold is_small_head.
    rewrite <- Cb. fold z1 y. repeat split; auto. { lra. }
    destruct Sm as [[E1 Z]|[E2 Z]].
    + left. split; auto. exists l.
      assert (W k == 1) as W2 by (unfold head_size; rewrite E1, !as_Q_succ; lra).
      rewrite W2 in *. split. { unfold l, head_lead; lra. }
      lra.
    + right. split; auto. split. { lra. }
      assert (W k == 2) as W2 by (unfold head_size; rewrite E2, !as_Q_succ; lra).
      assert (l == L k) as El by (unfold l, head_lead; lra).
      rewrite W2, El in *. lra.
  - exfalso. destruct (tight_facts OK i I Ei) as [_ E].
    rewrite <- Ez in E. fold c in E. rewrite <- E in Many.
    pose proof (as_Q_le _ _ Many) as by_as_Q_le2.
    rewrite as_Q_add in by_as_Q_le2. assert (2 <= m) by (unfold m; lra).
    nonneg_product (m - 2) l. nonneg_product λ (mass_beside k z - 2 * l).
    nonneg_product (1 - κ) (λ * l). lra.
Qed.

Lemma head_size_is_whole k m : (k < n)%nat -> W k <= as_Q m \/ as_Q m + 1 <= W k.
Proof.
  intro. unfold head_size.
  destruct (le_lt_dec (S (e k)) (k + m)) as [Size|Size].
  - apply as_Q_le in Size. rewrite as_Q_add in Size. lra.
  - apply as_Q_lt in Size. rewrite as_Q_add in Size. lra.
Qed.

(* Step 5: a small head. *)
Theorem some_plan : @never_stuck n r d true λ λ T.
Proof.
  intros k K. destruct (constants_range HC) as (La & HT & _).
  destruct (head_facts OK k K) as (W1 & L0 & _ & P & Ka & Sp & Sp'). nonneg_product λ (spare k).
  assert (forall k' s lo, @pays n r d true λ λ T k' s lo ->
    0 <= lo + worth n r d λ λ k' - worth n r d λ λ k - delay r k (released_by s) s
    + delay r k' (released_by s) s -> @pays n r d true λ λ T k s 0) as Shift.
  { intros k' s lo [A|(_ & i & ? & ? & ? & A)] B.
    { left; unfold margin in *; lra. }
    right. split; auto. exists i. repeat split; auto; try lia.
    unfold margin_of_two in *; lra. }
  destruct (step3 k K _ (first_anchor k K))
    as [(s & A & B & C & _ & D)|(B & X & Y & Seen & Four & Sm)].
  { exists s. split.
    { unfold first_candidate; split_min_max; lra. }
    split. { apply (Shift _ _ _ D); lra. }
    destruct C as [|(j & ? & ?)]; eauto. }
  pose proof (fun s c => proj1 (take_head OK (λ := λ) (w := λ) k s c K B X)) as Take.
  destruct (take_head OK (λ := λ) (w := λ) k 0 0 K B X) as (_ & One & P0).
  set (b := S (e k)) in *.
  set (y := d k - r b) in *.
  destruct (head_facts OK b B) as (W1' & L0' & R' & _ & _ & Spb & _).
  destruct (next_tight_spec OK b B) as (Eb & _ & Db).
  set (g := r (e b) - d k) in *.
  assert (0 <= g) as G0 by (unfold g; lra).
  assert (0 <= λ * (spare b - g)) by (apply Qmult_le_0_compat; unfold g, y in *; lra).
  set (h := r (e b) + T).
  assert (d (e b) <= h) as Dh by (unfold h, y in *; lra).
  pose proof (reserve_is_small OK HC h (e b) ! (next_tight_idempotent OK b B) Dh)
    as by_reserve_is_small.
  assert (d (e b) - r (e b) == L b) as EL by (unfold head_lead; lra).
  rewrite EL in by_reserve_is_small. rename by_reserve_is_small into Three.
  set (Ph := @Phi n r d λ h (e b)) in *.
  assert (0 <= 1 - N k - (W k - λ) * g + λ - Ph -> exists s, first_candidate n r d T k <= s /\
    @pays n r d true λ λ T k s 0 /\ (s = first_candidate n r d T k \/ exists j, (j < n)%nat /\
    (s = r j \/ true = true /\ s = d j - T))) as Plan1.
  { intro Z. exists (r (e b)). split.
    { unfold first_candidate, head_lead in *; split_min_max; lra. }
    split.
    2: {
      right. exists (e b). split; auto; lia. }
    pose proof (margin_of_one_delivery OK HC b h (e b) B ! (next_tight_idempotent OK b B) Dh
      ltac:(unfold h; lra)) as by_margin_of_one_delivery.
    know (waste_early OK b (e b) ! (next_tight_idempotent OK b B) ltac:(unfold head_lead in
      *; lra)).
    apply (Shift b _ _ (or_introl by_margin_of_one_delivery)).
    know (Take (r (e b)) (released_by (r (e b)))).
    unfold base_margin. fold Ph. destruct (head_sums OK b (d b) B !) as [HS _].
    assert (mass r d b (S (e b)) == spare b + 1) as ->
      by (unfold mass, Worth.spare, delay, head_lead, head_size in *; lra).
    rewrite P0. unfold g in *. lra. }
  destruct Sm as [(E & ell & Ell & Neg)|(E & Far & Neg)].
  - assert (W k == 1) as X1 by (unfold head_size; rewrite E, !as_Q_succ; lra).
    assert (N k == (1 - λ) * L k + λ * p k) as EN by (unfold head_need; rewrite X1; lra).
    rewrite X1, EN in *. assert (L b <= 1 # 4 \/ 1 # 3 <= L b) as Cs.
    { destruct (head_size_is_whole b 3 B) as [Z|Z]; rewrite !as_Q_succ, as_Q_zero in
        Z; [nonneg_product (3 - W b) (L b)|nonneg_product (W b - 4) (L b)]; lra. }
    destruct (head_of_one λ T _ (L k) (p k) ell y g (L b) Ph HC P ! L0 Ell Y G0 L0' Cs Neg ! Three)
      as [Z|[Q4 Z]].
    { apply Plan1. rewrite ?X1, ?EN. exact Z. }
    assert (4 <= W b) as W4 by (nonneg_product (W b) ((1 # 4) - L b); lra).
    destruct (step3 b B _ (first_anchor b B))
      as [(s & S1 & S2 & S3 & S4 & D)|(_ & _ & _ & _ & _ & [[E' _]|[E' _]])].
    2, 3: unfold head_size in W4; rewrite E', !as_Q_succ in W4; lra.
    exists s. split.
    { unfold first_candidate, head_lead in *; split_min_max; lra. }
    split.
    + apply (Shift _ _ _ D). pose proof (Take s (released_by s)) as by_Take.
      rewrite ?X1, ?EN in by_Take. specialize (S4 W4).
      unfold g, head_lead in *. lra.
    + right. destruct S3 as [->|(j & ? & ?)]; eauto.
      exists (e b). split. { lia. }
      left. unfold first_candidate, greater, y in *.
      destruct (le_or_gt (r (e b)) (d b - T)); auto; lra.
  - assert (W k == 2) as X2 by (unfold head_size; rewrite E, !as_Q_succ; lra).
    set (s := d b - T).
    assert (r (e k) <= s <= d k) as S1 by (unfold s, y in *; lra).
    assert (d k <= s + T) as S2 by (unfold s, head_lead in *; lra).
    destruct (le_or_gt 0 (M k s)) as [|Ms].
    { exists s. split.
      { unfold first_candidate; split_min_max; lra. }
      split. { now left. }
      right. exists b. auto. }
    assert (2 * (T - g - L b) < N k) as Mid.
    { destruct (beside_the_head OK k s _ K S1 S2) as (C & _). fold b in C.
      know (@released_below n r s (e b) ltac:(unfold s, y in *; lra)).
      destruct (next_tight_same OK b (released_by s) B !) as [E1 D1].
      know (step1 OK (λ := λ) weight_range k s (d k) K S1 S2 ! ltac:(rewrite tau_seen, E1
        by (lia || (unfold s in *; lra)); lra)).
      know (@residual_zero d k (d k) ltac:(intros; apply (deadlines_in_order OK); lia)).
      destruct (margin_floor_ge k s K S1 S2) as (_ & A & Sl). nonneg_product λ (mass_beside k s).
      know (as_Q_le _ _ (proj1 C)). nonneg_product (as_Q (released_by s) - as_Q b) (d k - s).
      assert (as_Q b == as_Q k + 2) as Qb by (unfold head_size in X2; fold b in X2; lra).
      rewrite Qb in *. unfold g, head_lead, s in *. lra. }
    assert (N k == (1 - λ) * (2 * L k) + λ * p k) as EN by (unfold head_need; rewrite X2; lra).
    apply Plan1. clear Plan1 Take Shift.
    rewrite X2, EN in *. apply (head_of_two λ T _ (L k) (p k) y g (L b) Ph HC); auto; try lra.
    destruct (head_size_is_whole b 5 B) as [Z|Z]; rewrite !as_Q_succ, as_Q_zero in
      Z; [nonneg_product (5 - W b) (L b)|nonneg_product (W b - 6) (L b)]; lra.
Qed.

End Lemma.
