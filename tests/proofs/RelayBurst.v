(* Step 4 of docs/theory/proof-relay.md: a burst has a plan. *)
Require Export RelayArithmetic Competitive.

(* The last index from a on that has the property P. *)
Lemma last_with (P : nat -> Prop) a n : (forall i, P i \/ ~ P i) -> (a < n)%nat -> P a ->
  exists i, (a <= i < n)%nat /\ P i /\ forall j, (i < j < n)%nat -> ~ P j.
Proof.
  intros Dec H Pa. induction n. { lia. }
  destruct (Dec n).
  { exists n; repeat split; auto; lia. }
  destruct (Nat.eq_dec a n). { congruence. }
  destruct IHn as (i & A & B & C). { lia. }
  exists i; repeat split; auto; try lia. intros j J.
  destruct (Nat.eq_dec j n). { congruence. }
  apply C; lia.
Qed.

Lemma residual_part_falls d a b t u : (a <= b)%nat -> t <= u -> residual d b u - residual d a u
  <= residual d b t - residual d a t.
Proof.
  intros. walk_up a b. { lra. }
  rewrite !residual_succ. split_min_max; lra.
Qed.

Lemma residual_grows d a b t : (a <= b)%nat -> residual d a t <= residual d b t.
Proof.
  intros. walk_up a b. { lra. }
  rewrite !residual_succ. split_min_max; lra.
Qed.

Section Burst.
Context {n r d} (OK : deadlines n r d) {λ T : Q} {c0 : nat} (HC : constants λ T (as_Q c0)).
Local Notation e := (next_tight n r d).
Local Notation released_by := (released_by n r).
Local Notation spare := (spare n r d).
Local Notation W := (head_size n r d).
Local Notation L := (head_lead n r d).
Local Notation p := (head_residual n r d).
Local Notation M := (margin n r d λ λ T).
Local Notation SS := (margin_floor n r d λ λ T).
Local Notation tau := (tau n r d).

Lemma λ_nonneg : 0 <= λ.
Proof. know (constants_range HC). lra. Qed.

Lemma weight_range : 0 <= λ <= 1.
Proof. know (constants_range HC). lra. Qed.

(* The estimated reserve after order i, when the releases up to h are known. *)
Definition Phi h i := residual d (S i) (tau h (S i)) - λ * positive_part (d i - tau h (S i)).

(* What the batch from k to i costs beyond its mass, if it leaves at the release of i. *)
Definition waste k i := 1 + delay r k (S i) (r i) - mass r d k (S i).

(* The margin, before any waste, of a plan whose last delivery takes order i. *)
Definition base_margin k h i := λ * mass r d k (S i) + 1 - W k * L k - λ * p k - Phi h i.

Lemma tight_facts i : (i < n)%nat -> e i = i -> residual d (S i) (r i) == 1 /\ released_by (r i)
  = S i.
Proof.
  intros I E. destruct (next_tight_spec OK i I) as (_ & G & _).
  pose proof (released_at_tight OK i (r i) I) as by_released_at_tight.
  rewrite E in *. split; auto. apply by_released_at_tight; lra.
Qed.

Lemma next_tight_idempotent k : (k < n)%nat -> e (e k) = e k.
Proof.
  intro. know (next_tight_spec OK k H).
  apply (next_tight_same OK); lia.
Qed.

Lemma tau_mono h h' c : h <= h' -> tau h c <= tau h' c.
Proof.
  intro. pose proof (tau_le OK h c) as by_tau_le.
  unfold Worth.tau in *. destruct (Nat.ltb_spec c n); auto.
  specialize (by_tau_le H0). destruct (le_or_gt (d c) h), (le_or_gt (d c) h'); try lra.
  split_min_max; lra.
Qed.

Lemma estimate_ge_base k h h' i : (k < n)%nat -> (i < n)%nat -> d i <= h -> h <= h' ->
  mass r d k (S i) + base_margin k h i <= estimate n r d λ λ h' (S i) - worth n r d λ λ k.
Proof.
  intros K I Dh Hh.
  pose proof (worth_rises_with_time (r := r) (λ :=
    λ) weight_range (capped d h') (S i) _ _ (tau_mono h h' (S i) Hh)) as by_worth_rises_with_time.
  unfold estimate, worth. destruct (Nat.ltb_spec k n); [|lia].
  destruct (head_facts OK k K) as (_ & _ & R & _).
  destruct (@capped_unchanged d h' (S i) (tau h (S i))
    ltac:(intros j J; know (deadlines_in_order OK j i !); lra)) as [C1 C2].
  unfold worth_at in by_worth_rises_with_time at 1.
  rewrite C1, C2 in by_worth_rises_with_time. simpl last_residual in by_worth_rises_with_time.
  assert (capped d h' i = d i) as C3 by (unfold capped, lesser; destruct (le_or_gt (d i) h'); auto;
    lra).
  rewrite C3 in by_worth_rises_with_time.
  unfold worth_at at 2. unfold base_margin, Phi, mass, head_residual. lra.
Qed.

(* The margins of plans that deliver at one tight time, and at two. *)
Lemma margin_of_one_delivery k h i : (k < n)%nat -> (i < n)%nat -> e i = i -> d i <= h ->
  h <= r i + T -> base_margin k h i - waste k i <= M k (r i).
Proof.
  intros K I E Dh Hh. know (estimate_ge_base k h _ i K I Dh Hh).
  unfold margin, waste. destruct (tight_facts i I E) as [_ ->]. lra.
Qed.

Lemma margin_of_two_deliveries k h b i : (k < n)%nat -> (b < i < n)%nat -> e b = b -> e i = i ->
  d i <= h -> h <= r b + T -> forall lo, lo <= base_margin k h i - waste k b - waste (S b) i ->
  @pays n r d true λ λ T k (r b) lo.
Proof.
  intros K I Eb E Dh Hh lo Lo. right.
  split; auto. exists i. know (estimate_ge_base k h _ i K ! Dh Hh).
  unfold margin_of_two. destruct (tight_facts b ! Eb) as [_ ->]. repeat split; auto; try lia.
  { lra. }
  unfold waste, mass in *. lra.
Qed.

(* The waste, if only the orders before m are late, and by at most l. *)
Lemma waste_le k m i l : (k <= m <= S i)%nat -> (i < n)%nat -> e i = i -> 0 <= l ->
  r i - l <= d k -> ((m <= i)%nat -> r i <= d m) ->
  waste k i <= residual d k (r i) + (as_Q m - as_Q k) * l.
Proof.
  intros Km I E L0 Dk Dm. destruct (tight_facts i I E) as [G _].
  unfold waste. set (t := r i) in *.
  assert (residual d m t + delay r k m t - mass r d k m <= residual d k t + (as_Q m - as_Q k) * l)
    as A.
  { unfold delay, mass. walk_up k m. { lra. }
    know (deadlines_in_order OK k j !).
    rewrite residual_succ, as_Q_succ. split_min_max; lra. }
  rewrite <- G. walk_up m (S i). { lra. }
  know (deadlines_in_order OK m j !).
  specialize (Dm !). unfold delay, mass in *. cbn [sum].
  rewrite residual_succ, as_Q_succ. split_min_max; lra.
Qed.

(* The waste, if no order is late. *)
Lemma waste_early k i : (k <= i < n)%nat -> e i = i -> r i <= d k ->
  waste k i <= residual d k (r i).
Proof. intros. know (waste_le k k i 0 ! ! ! ! ! ltac:(auto)). lra. Qed.

(* tau is the window's edge, or a release that takes some of the room. *)
Lemma tau_room h i : (i < n)%nat -> e i = i -> let u := tau h (S i) in
  u = h \/ (S i < n)%nat /\ r i <= u /\ residual d (S i) u + (d (S i) - u) <= 1.
Proof.
  intros I E u.
  assert (forall j, (S i <= j < n)%nat -> r i <= r j /\ residual d (S i) (r j) + (d (S i) - r j)
    <= 1) as X.
  { intros. split. { apply OK; lia. }
    know (residual_at_release OK j !).
    pose proof (residual_grows d (S (S i)) (S j) (r j) !) as by_residual_grows.
    revert by_residual_grows. rewrite (residual_succ d (S i)). split_min_max; lra. }
  unfold u, Worth.tau, lesser. destruct (Nat.ltb_spec (S i) n); auto.
  destruct (Qle_bool (d _) _).
  { right; split; auto. apply X, (next_tight_spec OK); auto. }
  destruct (Qle_bool _ _); auto; right; split; auto.
Qed.

Lemma Phi_late h i : (i < n)%nat -> d i <= tau h (S i) -> Phi h i == 0.
Proof.
  intros. unfold Phi.
  rewrite residual_zero by (intros j J; know (deadlines_in_order OK j i !); lra).
  assert (positive_part (d i - tau h (S i)) == 0) as -> by (split_min_max; lra). lra.
Qed.

(* Inequality (3). *)
Lemma reserve_is_small h i : (i < n)%nat -> e i = i -> d i <= h ->
  Phi h i * (1 + (d i - r i)) <= 1 - λ * (d i - r i).
Proof.
  intros I E Dh. destruct (tight_facts i I E) as [G _]. know (deadline_after_release OK i I).
  know weight_range.
  assert (d i - r i <= 1) by (revert G; rewrite residual_succ; know (residual_nonneg d i (r i));
    split_min_max; lra).
  nonneg_product (1 - λ) (d i - r i).
  destruct (le_or_gt (d i) (tau h (S i))).
  { rewrite Phi_late by auto. lra. }
  destruct (tau_room h i I E) as [U|(N & U1 & U2)]. { rewrite U in *; lra. }
  unfold Phi. set (u := tau h (S i)) in *.
  pose proof (@residual_is_convex d (S i) (r i) u (d i) !
    ltac:(intros; apply (deadlines_in_order OK); lia)) as by_residual_is_convex.
  rewrite G in by_residual_is_convex. know (deadline_step OK i N).
  assert (positive_part (d i - u) == d i - u) as -> by (split_min_max; lra).
  set (X := residual d (S i) u) in *.
  set (J := d i - r i) in *.
  nonneg_product (1 - λ * J) (1 - X - (d i - u)). nonneg_product (1 + λ) (d i - u - J * X). lra.
Qed.

(* Some candidate has a plan that keeps what the head has to spare. *)
Definition has_good_plan k := exists s, r (e k) <= s /\ d k <= s + T /\
  (s = first_candidate n r d T k \/ exists j, (j < n)%nat /\ s = r j) /\ (4 <= W k -> s <= d k) /\
  @pays n r d true λ λ T k s (λ * spare k).

(* Step 4. The anchor is the release of order z. *)
Lemma burst_has_plan k z : (k < n)%nat -> (z < n)%nat -> e z = z -> (S (e k) + c0 <= S z)%nat ->
  r z < d k -> d z <= r z + T -> SS k (r z) < 0 -> ((S z < n)%nat -> d k <= r (e (S z))) ->
  has_good_plan k.
Proof.
  intros K Z Ez Many Zx Dz Neg Next.
  destruct (constants_range HC) as (La & HT & _ & C34 & LaC & _).
  assert (3 <= c0 <= 4)%nat as C0.
  { destruct (le_lt_dec c0 2).
    { pose proof (as_Q_le _ _ l) as by_as_Q_le.
      rewrite !as_Q_succ, as_Q_zero in by_as_Q_le. lra. }
    destruct (le_lt_dec c0 4). { lia. }
    pose proof (as_Q_le _ _ l0) as by_as_Q_le2.
    rewrite !as_Q_succ, as_Q_zero in by_as_Q_le2. lra. }
  destruct (head_facts OK k K) as (W1 & L0 & R & P & Ka & _).
  destruct (next_tight_spec OK k K) as (Ek & Gk & Dk).
  destruct (tight_facts z Z Ez) as [Gz Cz].
  pose proof (releases_in_order _ _ _ OK (e k) z !) as Tz.
  pose proof (deadlines_in_order OK k z !) as Xd.
  assert (exists f, L k * (1 - f) == d k - r z) as [f Hf]
    by (exists (1 - (d k - r z) / L k); field; lra).
  assert (0 <= f <= 1) as F01 by (split; [|enough (0 <= 1 - f) by lra]; apply (cancel_nonneg (L k));
    unfold head_lead in *; lra).
  set (a := W k * L k) in *.
  set (ee := d z - d k).
  set (P0 := λ * (a + f - p k)).
  set (Q := P0 + (1 - a) * f).
  assert (residual d k (r z) <= (1 - a) * (1 - f)) as Oz.
  { pose proof (old_residual_convex OK k (r z) K !) as by_old_residual_convex.
    fold a in by_old_residual_convex. rewrite <- Hf in by_old_residual_convex.
    enough (0 <= (1 - a) * (1 - f) - residual d k (r z)) by lra.
    apply (cancel_nonneg (L k)); lra. }
  assert (W k * (d k - r z) == a * (1 - f)) as Wl by (rewrite <- Hf; unfold a; lra).
  destruct (head_sums OK k (r z) K !) as [HS HR].
  assert (f <= mass r d (S (e k)) (S z)) as Af.
  { know (@mass_ge_residual r d (S (e k)) (S z) (r z) !
      ltac:(intros j J; know (deadlines_in_order OK k j !); split; [apply OK; lia|lra])).
    lra. }
  assert (mass r d k (S (e k)) == spare k + a) as Hm
    by (unfold mass, Worth.spare, delay, a, head_lead, head_size in *; lra).
  assert (4 * λ * λ * (1 - p k) < P0 /\ λ + λ * λ * ee + p k * (1 - 2 * λ) < (1 - λ) * Q)
    as [One Two].
  { nonneg_product (W k - 1) (L k). nonneg_product (L k - p k) (1 - f).
    pose proof (as_Q_le _ _ Many) as by_as_Q_le3.
    rewrite as_Q_add in by_as_Q_le3. nonneg_product λ (as_Q (S z) - as_Q (S (e k)) - as_Q c0).
    apply (Q_large λ a (p k) f (d k - r z) ee (as_Q (S z) - as_Q (S (e k)))); try (unfold a, ee in
      *; lra).
    revert Neg. unfold margin_floor, head_need. cbv zeta.
    rewrite Cz. simpl pred. fold a. unfold mass in *.
    rewrite (proj1 (@capped_unchanged d (r z + T) (S z) 0
      ltac:(intros j J; know (deadlines_in_order OK j z !); lra))).
    rewrite (proj1 (@capped_unchanged d (r z + T) (S (e k)) 0
      ltac:(intros j J; know (deadlines_in_order OK j z !); lra))).
    assert (capped d (r z + T) z == d z) as -> by (unfold capped; split_min_max; lra).
    nonneg_product λ (sum d (S z) - sum d (S (e k)) - (sum r (S z) - sum r (S (e k))) - f).
    unfold ee, head_size in *. lra. }
  clear Neg HS HR Wl Hf.
  assert (forall h i, (z <= i < n)%nat ->
    λ * spare k + P0 + 1 - a + λ * (residual d (S i) (r i) - residual d (S z) (r i)) - Phi h i
    <= base_margin k h i \/ d z < r i) as Base.
  { intros h i I. destruct (le_or_gt (r i) (d z)); auto. left.
    know (@mass_ge_residual r d (S z) (S i) (r i) !
      ltac:(intros j J; know (deadlines_in_order OK z j !); split; [apply OK; lia|lra])).
    set (added := residual d (S i) (r i) - residual d (S z) (r i)) in *.
    assert (0 <= λ * (mass r d k (S i) - spare k - a - f - added))
      by (apply Qmult_le_0_compat; unfold mass in *; lra).
    unfold base_margin, P0. fold a. lra. }
  pose proof (waste_early k z ! Ez !) as Wz.
  pose proof (deadline_after_release OK z Z) as Rz.
  assert (forall i lo, (e k <= i < n)%nat -> d k <= r i + T -> (4 <= W k -> r i <= d k) ->
    @pays n r d true λ λ T k (r i) lo -> lo = λ * spare k -> has_good_plan k) as Done.
  { intros i lo I ? ? ? ->. exists (r i). repeat split; auto. { apply OK; lia. }
    right; exists i; split; auto; lia. }
  destruct (le_or_gt (1 - λ * (d z - r z)) (Q * (1 + (d z - r z)))) as [Big|HJ].
  { apply (Done z (λ * spare k)); auto; try lia; try lra. left.
    know (margin_of_one_delivery k (r z + T) z K Z Ez Dz !).
    know (reserve_is_small (r z + T) z Z Ez Dz).
    assert (0 <= Q - Phi (r z + T) z) by (apply (cancel_nonneg (1 + (d z - r z))); lra).
    destruct (Base (r z + T) z !); unfold Q in *; lra. }
  (* The letters of "The plans": v, u, p' (here p1) and the window's edge h. *)
  set (v := Nat.max (e k) (k + c0 - 1)).
  pose proof (releases_in_order _ _ _ OK (e k) v !) as by_releases_in_order.
  pose proof (releases_in_order _ _ _ OK v z !) as by_releases_in_order2.
  rename by_releases_in_order into Tv, by_releases_in_order2 into Vz.
  set (u := d k - r v).
  set (p1 := last_residual d k (r v)).
  set (h := r v + T).
  assert (0 <= p1 <= p k /\ p1 <= u /\ p1 <= residual d k (r v) /\ residual d k (r v)
    <= 1 - a - (p k - p1)) as (P1 & Pu & Pr & Ov).
  { rewrite <- R. unfold p1, head_residual, u.
    generalize (r (e k)) (r v) Tv (Qle_lt_trans _ _ _ Vz Zx). clear - OK K. intros t s ? ?.
    destruct k.
    { unfold residual; simpl; lra. }
    know (deadline_step OK k K). know (residual_falls d k t s !). know (residual_nonneg d k s).
    rewrite !residual_succ. simpl last_residual. split_min_max; lra. }
  assert (as_Q c0 * u + p1 <= 1) as Cu.
  { know (residual_at_release OK v !). know (residual_grows d (k + c0) (S v) (r v) !).
    assert (residual d k (r v) + (as_Q (k + c0) - as_Q k) * u <= residual d (k + c0) (r v)).
    { walk_up k (k + c0)%nat. { lra. }
      know (deadlines_in_order OK k j !).
      rewrite residual_succ, as_Q_succ. unfold u in *. split_min_max; lra. }
    rewrite as_Q_add in H. lra. }
  pose proof (burst_seen λ T (as_Q c0) Q ee (d z - r z) (p k) u HC ltac:(unfold ee; lra) !
    ltac:(unfold u; lra) ! Two HJ) as by_burst_seen.
  assert (d z < h) as Dh by (unfold h, u, ee in *; lra).
  clear by_burst_seen.
  (* The order i is the one that is released at w. *)
  destruct (last_with (fun i => e i = i /\ r i < d z /\ d i <= h) z n)
    as (i & I & (Ei & Ri & Di) & Max); auto.
  { intro i.
    destruct (Nat.eq_dec (e i) i), (le_or_gt (d z) (r i)), (le_or_gt (d i) h); auto; right;
      intros (? & ? & ?); (lia || lra). }
  { repeat split; auto; lra. }
  destruct (tight_facts i ! Ei) as [Gi _].
  pose proof (releases_in_order _ _ _ OK z i I) as Zi.
  pose proof (deadlines_in_order OK z i I) as Dzi.
  destruct (Base h i I) as [Bi|]; [|lra].
  rewrite Gi in Bi. clear Base. set (g := 1 - residual d (S z) (r i)) in *.
  assert (0 <= g) as G0 by (know (residual_falls d (S z) _ _ Zi); unfold g; lra).
  assert (Phi h i <= g \/ exists ω, 0 <= ω /\ Phi h i <= 1 - T + u + ee - (1 + λ) * ω /\
    (d z - r z) * (Phi h i - g) <= ω) as HX.
  { pose proof (tau_room h i ! Ei) as by_tau_room.
    cbv zeta in by_tau_room. unfold Phi.
    set (t := tau h (S i)) in *.
    assert (r i <= t) as It by (destruct by_tau_room as [->|(_ & ? & _)]; lra).
    know (residual_part_falls d (S z) (S i) _ _ ! It).
    assert (0 <= positive_part (d i - t) /\ d z - t <= positive_part (d i - t)) as [Y1 Y2]
      by (split_min_max; lra).
    nonneg_product λ (positive_part (d i - t)).
    destruct (le_or_gt (d z) t).
    { left.
      know (@residual_zero d (S z) t ltac:(intros j J; know (deadlines_in_order OK j z !); lra)).
      unfold g; lra. }
    destruct by_tau_room as [U|(N & _ & U)]. { rewrite U in *; lra. }
    right. exists (d z - t). assert (h < d (S i)).
    { destruct (le_or_gt (d (S i)) h); auto.
      destruct (next_tight_spec OK (S i) N) as (A & _ & B).
      destruct (Max (e (S i)) !). unfold t in H0.
      rewrite tau_seen in H0 by auto. repeat split; try lra. now apply next_tight_idempotent. }
    nonneg_product λ (positive_part (d i - t) - (d z - t)).
    split. { lra. }
    split. { unfold h, u, ee in *; lra. }
    pose proof (@residual_is_convex d (S z) (r z) t (d z) !
      ltac:(intros; apply (deadlines_in_order OK); lia)) as by_residual_is_convex.
    rewrite Gz in by_residual_is_convex.
    assert (0 <= (d z - r z) * (residual d (S z) t
      - (residual d (S i) t - λ * positive_part (d i - t) - g))) by (apply Qmult_le_0_compat;
      unfold g; lra).
    lra. }
  pose proof (some_row_applies λ T (as_Q c0) Q ee (d z - r z) (p k) p1 u g (Phi h i) HC
    ltac:(unfold ee; lra) P1 ltac:(unfold a in *; nonneg_product (W k) (L k);
    lra) Pu Cu G0 Two HJ HX) as by_some_row_applies.
  clear HX Two HJ Max. destruct (Nat.eq_dec i z) as [->|Ne].
  { (* If w is z, one delivery there will do. *)
    assert (g == 0) as G by (unfold g; lra).
    rewrite G in *. apply (Done z (λ * spare k)); auto; try lia; try lra. left.
    know (margin_of_one_delivery k h z K Z Ez Di ltac:(unfold h; lra)).
    unfold Q in *. lra. }
  assert (d k <= r i) as Xi.
  { specialize (Next !).
    pose proof (releases_in_order _ _ _ OK (e (S z)) i) as by_releases_in_order3.
    enough (e (S z) <= i)%nat by (specialize (by_releases_in_order3 !); lra).
    apply first_with_le. { lia. }
    apply Qle_bool_iff. lra. }
  destruct by_some_row_applies as [Row1|[Row3 Row4]].
  { (* Deliver at z and at w. *)
    apply (Done z (λ * spare k)); auto; try lia; try lra.
    apply (margin_of_two_deliveries k h z i); auto; try lia. { unfold h; lra. }
    know (waste_early (S z) i ! Ei ltac:(know (deadline_step OK z !); lra)).
    unfold Q, g in *. lra. }
  destruct (le_or_gt (d v) (r i)) as [Dv|Dv].
  - (* Deliver at b and at w. *)
    destruct (last_with (fun j => d j <= r i) v n) as (b & B & Db & Max); auto; try lia.
    { intro j. destruct (le_or_gt (d j) (r i)); auto. right; lra. }
    assert (b < z)%nat as Bz by (destruct (le_lt_dec z b); auto; know (deadlines_in_order OK z b !);
      lra).
    assert (e b = b) as Eb by (destruct (next_tight_spec OK b !) as (A & _ & D);
      destruct (Nat.eq_dec (e b) b); auto; destruct (Max (e b) !); lra).
    pose proof (releases_in_order _ _ _ OK v b B) as by_releases_in_order4.
    know (releases_in_order _ _ _ OK b z !).
    apply (Done b (λ * spare k)); auto; try lia; try (unfold h in *; lra).
    apply (margin_of_two_deliveries k h b i); auto; try lia. { unfold h; lra. }
    know (waste_early k b ! Eb !). know (residual_falls d k _ _ by_releases_in_order4).
    know (waste_early (S b) i ! Ei ltac:(know (Max (S b) !); lra)).
    know (@residual_zero d (S b) (r i) ltac:(intros j J; know (deadlines_in_order OK j b !); lra)).
    assert (0 <= (1 - 2 * λ) * (1 + 2 * λ)) by (apply Qmult_le_0_compat; lra).
    nonneg_product (p k - p1) (1 - 4 * λ * λ). lra.
  - (* Deliver at w alone. *)
    assert (v = k + c0 - 1 /\ e k < v)%nat as [Ev Lt]
      by (destruct (Nat.eq_dec v (e k)) as [X|]; [rewrite X in Dv; lra|lia]).
    assert (as_Q (S v) == as_Q k + as_Q c0) as Qv
      by (rewrite <- as_Q_add; now replace (S v) with (k + c0)%nat by lia).
    rewrite as_Q_succ in Qv. apply (Done i (λ * spare k)); auto; try lia; try lra.
    { know (as_Q_le _ _ Lt). unfold head_size. lra. }
    left. know (margin_of_one_delivery k h i K ! Ei Di ltac:(unfold h; lra)).
    pose proof (waste_le k v i (r i - d k) ! ! Ei ! ! ltac:(intro; lra)) as by_waste_le.
    know (@residual_zero d k (r i) ltac:(intros j J; know (deadlines_in_order OK j k !); lra)).
    know (@residual_is_convex d (S z) (d k) (r i) (d z) !
      ltac:(intros; apply (deadlines_in_order OK); lia)).
    know (residual_falls d (S z) (r z) (d k) !).
    nonneg_product (d z - r i) (1 - residual d (S z) (d k)).
    assert (0 <= (as_Q c0 - 1) * (g * ee - (r i - d k)))
      by (apply Qmult_le_0_compat; unfold g, ee; lra).
    nonneg_product (1 - a) (1 - f). assert (as_Q v - as_Q k == as_Q c0 - 1) as Y by lra.
    rewrite Y in by_waste_le. unfold Q in *. lra.
Qed.

End Burst.
