(* The inequalities of steps 4 and 5 of docs/theory/proof-relay.md. They are about numbers alone,
   and their letters are those of that page. *)
Require Export Basics.

(* As `nonneg_product`, for 0 < a * b. *)
Ltac positive_product a b := assert (0 < a * b) by (apply Qmult_lt_0_compat; lra).

Lemma cancel_nonneg a b : 0 < a -> 0 <= a * b -> 0 <= b.
Proof. nra. Qed.

Lemma cancel_positive a b : 0 < a -> 0 < a * b -> 0 < b.
Proof. nra. Qed.

Lemma square_nonneg a : 0 <= a * a.
Proof. nra. Qed.

(* The two sets of constants. c is the least size of a burst. *)
Definition short_window λ T c := 3 # 7 <= λ <= 1 # 2 /\ 1 # 2 <= T <= 2 # 3 /\ λ + 2 * λ * T == 1 /\
  c == 4.
Definition long_window λ T c := λ == 2 # 5 /\ T == 9 # 10 /\ c == 3.
Definition constants λ T c := short_window λ T c \/ long_window λ T c.

(* What holds for both sets. *)
Lemma constants_range {λ T c} : constants λ T c -> 2 # 5 <= λ <= 1 # 2 /\ 1 # 2 <= T <= 9 # 10 /\
  1 - λ <= 2 * λ * T /\ 3 <= c <= 4 /\ 1 <= λ * c /\ (c - 1) * (1 - 2 * λ) <= λ.
Proof.
  intros [(A & B & C & D)|(A & B & C)]. { rewrite D; lra. }
  rewrite A, B, C; lra.
Qed.

(* "Q is large": inequalities (1) and (2). *)
Lemma Q_large λ a p f l e m : 2 # 5 <= λ <= 1 # 2 -> 0 <= p <= a -> a + p <= 1 -> 0 <= f <= 1 ->
  p * (1 - f) <= l -> 0 <= e -> 1 <= λ * m -> let P := λ * (a + f - p) in let Q :=
  P + (1 - a) * f in Q + λ * e + m * l < f -> 4 * λ * λ * (1 - p) < P /\
  λ + λ * λ * e + p * (1 - 2 * λ) < (1 - λ) * Q.
Proof.
  intros Hl Hp Ha Hf L E M P Q S. subst Q. nonneg_product p (1 - f). nonneg_product λ e.
  assert (1 <= m) by (clear - Hl M; nra).
  nonneg_product (m - 1) l. assert (0 <= P) by (apply Qmult_le_0_compat; lra).
  positive_product (1 - p) (a * f - p * (1 - f) - P). nonneg_product (p * (1 - f)) (1 - p - a).
  assert ((1 - p) * P < a * (f - p)) as X by lra.
  know (square_nonneg (a - f + p)). assert (0 < a + f - p) as Y.
  { nonneg_product (1 - p) P. clear - X H6 Hp Hf. nra. }
  assert (0 < a + f - p - 4 * λ * (1 - p)) as Z
    by (apply (cancel_positive (a + f - p)); auto; unfold P in X; lra).
  positive_product λ (a + f - p - 4 * λ * (1 - p)).
  split. { unfold P; lra. }
  assert (λ <= f).
  { assert (0 < f - p) by (nonneg_product (1 - p) P; clear - X H7 Hp; nra).
    nonneg_product (1 - p - a) (f - p).
    assert (0 < f - p - P) by (apply (cancel_positive (1 - p)); lra).
    nonneg_product λ (λ - (1 # 4)). nonneg_product (1 - 2 * λ) (1 + 2 * λ).
    nonneg_product p (1 - 4 * λ * λ). unfold P in *. lra. }
  nonneg_product (1 - a - p) (f - λ). positive_product λ (f - (P + (1 - a) * f + λ * e + m * l)).
  nonneg_product (λ * m - 1) l. unfold P in *. lra.
Qed.

(* The case "tau is early". X is the estimated reserve after w, and g is f'. *)
Lemma tau_early λ J e g X B ω : 2 # 5 <= λ <= 1 # 2 -> 0 <= e <= J -> J <= 1 # 3 -> 0 <= g ->
  0 <= B -> X <= B - (1 + λ) * ω -> J * (X - g) <= ω -> forall P, 0 <= P ->
  B <= P * (1 + (1 + λ) * e) -> X <= P + λ * g.
Proof.
  intros. nonneg_product (1 + λ) (ω - J * (X - g)). nonneg_product (1 + λ) J.
  nonneg_product (1 + λ) (J - e). nonneg_product P ((1 + λ) * (J - e)). nonneg_product (λ * λ) J.
  nonneg_product g (λ - (1 - λ * λ) * J).
  enough (0 <= P + λ * g - X) by lra.
  apply (cancel_nonneg (1 + (1 + λ) * J)); lra.
Qed.

(* If z will not do, then J and e are small. *)
Lemma burst_small λ T c Q e J p : constants λ T c -> 0 <= e <= J -> 0 <= p ->
  λ + λ * λ * e + p * (1 - 2 * λ) < (1 - λ) * Q -> Q * (1 + J) < 1 - λ * J ->
  J < 1 # 3 /\ (short_window λ T c /\ (3 # 4) + (9 # 28) * e < Q /\ e < T - (1 # 2) \/
  long_window λ T c /\ (2 # 3) + (4 # 15) * e + (1 # 3) * p < Q /\ e < 6 # 25).
Proof.
  intros [C|C] E P HQ HJ; pose proof C as C'.
  - destruct C' as (A & B & D & _). nonneg_product p (1 - 2 * λ).
    nonneg_product (λ - (3 # 7)) (λ + (3 # 7)). nonneg_product (λ * λ - (9 # 49)) e.
    nonneg_product (λ - (3 # 7)) e.
    assert (0 < Q - (3 # 4) - (9 # 28) * e) by (apply (cancel_positive (1 - λ)); lra).
    nonneg_product (Q + λ - 1) J. nonneg_product (Q - (3 # 4)) J. nonneg_product (λ - (3 # 7)) J.
    split. { lra. }
    left. split; auto. split. { lra. }
    nonneg_product (Q + λ) (J - e). positive_product (1 - λ) (1 - λ * e - Q * (1 + e)).
    nonneg_product (1 + e) ((1 - λ) * Q - λ - λ * λ * e). know (square_nonneg (λ * e)).
    assert (0 < T - (1 # 2) - e) by (apply (cancel_positive (2 * λ)); lra). lra.
  - destruct C' as (A & _). rewrite A in *. nonneg_product (Q - (2 # 3)) J.
    split. { lra. }
    right. split; auto. split. { lra. }
    nonneg_product (Q + (2 # 5)) (J - e). nonneg_product (1 + e) (Q - (2 # 3) - (4 # 15) * e).
    know (square_nonneg (e - (6 # 25))). lra.
Qed.

(* The last case of a short window: b >= v, with tau early. p1 is p'. *)
Lemma short_window_end λ T e u p1 : short_window λ T 4 -> 0 <= e <= T - (1 # 2) -> 0 <= p1 <= u ->
  4 * u + p1 <= 1 -> 1 - T + u + e <= 4 * λ * λ * (1 - p1) * (1 + (1 + λ) * e).
Proof.
  intros (A & B & C & _) E P U. set (K := 4 * λ * λ * (1 + (1 + λ) * e)).
  nonneg_product (λ - (3 # 7)) (λ + (3 # 7)). nonneg_product (1 + λ) e.
  nonneg_product (λ * λ) ((1 + λ) * e).
  assert (1 # 4 <= K) by (unfold K; lra).
  nonneg_product (K - (1 # 4)) ((1 # 5) - p1).
  enough ((6 # 5) - T + e <= (4 # 5) * K) by (unfold K in *; lra).
  nonneg_product (λ * λ - (9 # 49)) (1 + λ).
  assert (5 # 6 <= (16 # 5) * λ * λ * (1 + λ)) by lra.
  nonneg_product e ((16 # 5) * λ * λ * (1 + λ) - (5 # 6)).
  (* What is left is linear in e, and hardest at e = T - 1/2. *)
  assert (7 * (1 - 2 * λ) >= 6 * (T - (1 # 2)))
    by (nonneg_product (λ - (3 # 7)) (T - (1 # 2)); lra).
  assert (1 - 2 * λ <= T - (1 # 2)) by (nonneg_product ((1 # 2) - λ) (T - (1 # 2)); lra).
  destruct (le_or_gt 1 ((16 # 5) * λ * λ * (1 + λ))) as [Big|Sm].
  - nonneg_product e ((16 # 5) * λ * λ * (1 + λ) - 1). know (square_nonneg (λ - (1 # 2))).
    assert (45 # 100 <= λ)
      by (destruct (le_or_gt (45 # 100) λ); auto; nonneg_product ((45 # 100) - λ) ((45 # 100) + λ);
      nonneg_product ((2025 # 10000) - λ * λ) (1 + λ); lra).
    unfold K. lra.
  - nonneg_product (T - (1 # 2) - e) (1 - (16 # 5) * λ * λ * (1 + λ)).
    assert ((16 # 5) * λ * λ * (1 + λ) * (T - (1 # 2)) == (8 # 5) * λ * (1 + λ) * (1 - 2 * λ)) as X.
    { assert (λ * T == (1 # 2) * (1 - λ)) as Y by lra.
      transitivity ((16 # 5) * λ * (1 + λ) * (λ * T - (1 # 2) * λ)). { ring. }
      rewrite Y. ring. }
    nonneg_product (λ - (3 # 7)) ((1 # 2) - λ). nonneg_product ((λ - (3 # 7)) * ((1 # 2) - λ)) λ.
    unfold K. lra.
Qed.

(* The table of plans: the first row has a margin, or else both the others do. *)
Lemma some_row_applies λ T c Q e J p p1 u g X : constants λ T c -> 0 <= e <= J -> 0 <= p1 <= p ->
  p <= 1 -> p1 <= u -> c * u + p1 <= 1 -> 0 <= g -> λ + λ * λ * e + p * (1 - 2 * λ) < (1 - λ) * Q ->
  Q * (1 + J) < 1 - λ * J -> (X <= g \/ exists ω, 0 <= ω /\ X <= 1 - T + u + e - (1 + λ) * ω /\
  J * (X - g) <= ω) -> X <= Q + λ * g - 1 + g \/ X <= Q + g * (λ - (c - 1) * e) /\
  X <= 4 * λ * λ * (1 - p1) + λ * g.
Proof.
  intros C E P P1 U CU G HQ HJ HX. destruct (constants_range C) as (La & HT & _).
  destruct (burst_small λ T c Q e J p C E ! HQ HJ) as (J3 & [(S & Q1 & E1)|(S & Q1 & E1)]);
    clear HQ HJ C.
  - pose proof S as (A & B & D & C4).
    rewrite C4 in *. nonneg_product (λ - (3 # 7)) g.
    assert (X <= g \/ X <= 3 # 4) as X1
      by (destruct HX as [|(ω & ? & ? & _)]; auto; nonneg_product (1 + λ) ω; lra).
    destruct (le_or_gt (3 # 4) g). { left; lra. }
    right. split.
    + nonneg_product g ((1 # 6) - e). nonneg_product ((3 # 4) - g) e. lra.
    + nonneg_product (λ - (3 # 7)) (λ + (3 # 7)). nonneg_product (λ * λ - (9 # 49)) (1 - p1).
      destruct HX as [|(ω & ? & ? & ?)]. { lra. }
      apply (tau_early λ J e g X (1 - T + u + e) ω); try lra.
      apply short_window_end; try lra. unfold short_window; lra.
  - destruct S as (A & B & C3). pose proof (tau_early λ J e g X (1 - T + u + e)) as Ea.
    rewrite A, C3 in *. destruct HX as [Late|(ω & O1 & O2 & O3)].
    + destruct (le_or_gt 1 (Q + (2 # 5) * g)). { left; lra. }
      right. split; [|lra]. nonneg_product ((5 # 6) - (2 # 3) * e - g) ((3 # 5) + 2 * e).
      nonneg_product (1 - 2 * e) (1 - 4 * e). lra.
    + assert (X <= 1 - T + u + e) by (nonneg_product (1 + λ) ω; lra).
      destruct (le_or_gt ((5 # 6) - (2 # 3) * e) g). { left; lra. }
      right. split.
      * destruct (le_or_gt e (1 # 5)).
        { nonneg_product g ((1 # 5) - e). lra. }
        nonneg_product ((5 # 6) - (2 # 3) * e - g) (e - (1 # 5)).
        know (square_nonneg (e - (6 # 25))). lra.
      * enough (X <= (16 # 25) * (1 - p1) + λ * g) by (rewrite A in *; lra).
        apply (Ea ω); try lra. rewrite A. nonneg_product e ((1 # 4) - p1). lra.
Qed.

(* The burst's deadline lies in the window of v. *)
Lemma burst_seen λ T c Q e J p u : constants λ T c -> 0 <= e <= J -> 0 <= p -> 0 <= u ->
  c * u <= 1 -> λ + λ * λ * e + p * (1 - 2 * λ) < (1 - λ) * Q -> Q * (1 + J) < 1 - λ * J ->
  u + e < T.
Proof.
  intros C E P U CU HQ HJ.
  destruct (burst_small λ T c Q e J p C E P HQ HJ)
    as (_ & [((_ & _ & _ & S) & _ & ?)|((_ & ? & S) & _ & ?)]); rewrite S in CU; lra.
Qed.

(* Step 5: one of the two plans has a margin. l is L', and X is the estimated reserve after t'. *)
Definition either_plan λ W N g l X := 0 <= 1 - N - (W - λ) * g + λ - X \/ l <= 1 # 4 /\
  0 <= 1 - N - (W - λ) * g - W * l.

Lemma reserve_bound_falls λ l l0 X : 0 <= λ -> 0 <= l0 <= l -> X * (1 + l) <= 1 - λ * l ->
  X * (1 + l0) <= 1 - λ * l0.
Proof.
  intros. destruct (le_or_gt 0 (X + λ)).
  { nonneg_product (X + λ) (l - l0). lra. }
  nonneg_product (- X - λ) (1 + l0). lra.
Qed.

(* Step 5, for W = 1. *)
Lemma head_of_one λ T c L p ell y g l X : constants λ T c -> let N := (1 - λ) * L + λ * p in
  0 <= p <= L -> L + p <= 1 -> 0 < L -> ell == L \/ ell == T -> 0 < y -> 0 <= g -> 0 < l ->
  l <= 1 # 4 \/ 1 # 3 <= l -> L * (ell - N) < (1 - λ * L) * y ->
  (1 + λ) * g + 2 * λ * l + (2 + λ) * y < N -> X * (1 + l) <= 1 - λ * l -> either_plan λ 1 N g l X.
Proof.
  intros C N P K L0 Ell Y G Hl Cs Neg Four HX.
  destruct (constants_range C) as (La & _). nonneg_product (1 - λ) (1 - L - p).
  nonneg_product (1 - 2 * λ) p. assert (N <= 1 - λ) by (unfold N; lra).
  assert (1 # 3 <= l -> X * (1 + (1 # 3)) <= 1 - λ * (1 # 3))
    by (intro; apply (reserve_bound_falls λ l); auto; lra).
  unfold either_plan. destruct C as [(A & _)|(A & B & _)].
  - clearbody N. nonneg_product (λ - (3 # 7)) g. nonneg_product (λ - (3 # 7)) l.
    nonneg_product (2 + λ) y. destruct Cs as [|Cs]; [right|left; specialize (H2 Cs)]; lra.
  - assert (N == (3 # 5) * L + (2 # 5) * p) as EN by (unfold N; rewrite A; lra).
    clearbody N. clear H H0 HX. rewrite A in *.
    assert (N - (12 # 5) * y <= 1 # 2).
    { destruct (le_or_gt N (1 # 2)). { lra. }
      nonneg_product (L - (1 # 2)) y. nonneg_product L y.
      assert (0 < 2 * y - (ell - N)) by (apply (cancel_positive L); lra). lra. }
    destruct Cs as [|Cs]; [right|left; specialize (H2 Cs)]; lra.
Qed.

(* Step 5, for W = 2. *)
Lemma head_of_two λ T c L p y g l X : constants λ T c -> let N := (1 - λ) * (2 * L) + λ * p in
  0 <= p <= L -> 2 * L + p <= 1 -> 0 < L -> 0 < y -> 0 <= g -> 0 < l -> l <= 1 # 6 \/ 1 # 5 <= l ->
  L * (2 * L - N) < (1 - λ * L) * y -> (1 + λ) * g + 2 * λ * l + (3 + λ) * y < N ->
  2 * (T - g - l) < N -> X * (1 + l) <= 1 - λ * l -> 0 <= 1 - N - (2 - λ) * g + λ - X.
Proof.
  intros C N P K L0 Y G Hl Cs Neg Four Mid HX.
  destruct (constants_range C) as (La & _). nonneg_product (1 - λ) (1 - 2 * L - p).
  nonneg_product (1 - 2 * λ) p. nonneg_product λ (L - p).
  assert (N <= 1 - λ /\ N <= (2 - λ) * L) as [N1 N2] by (unfold N; lra).
  clear H H0 H1. clearbody N. nonneg_product L ((2 - λ) * L - N).
  nonneg_product λ (N - 2 * (T - g - l)).
  assert (λ * L * (L + y) < y) as Ylow by lra.
  assert ((1 - λ) * g + (3 + λ) * y < (1 + λ) * N - 2 * λ * T) as Five by lra.
  clear H H0 Neg Four. destruct C as [(A & B & D & _)|(A & B & _)].
  - nonneg_product (1 - λ) g. set (δ := 1 - λ - N).
    assert (0 <= δ) by (unfold δ; lra).
    nonneg_product (λ - (3 # 7)) δ.
    assert ((1 - λ) * g + (3 + λ) * y < λ * (1 - λ) - (10 # 7) * δ) as Six by (unfold δ in *; lra).
    nonneg_product (λ - (3 # 7)) y. know (square_nonneg (λ - (1 # 2))).
    nonneg_product (λ - (3 # 7)) ((1 # 2) - λ).
    set (L1 := (1 # 3) + (2 # 5) * ((1 # 2) - λ) - (2 # 3) * δ).
    assert (0 <= L - L1) by (apply (cancel_nonneg (2 - λ)); [lra|]; nonneg_product ((1 # 2) - λ) δ;
      unfold L1, δ in *; lra).
    assert (0 < L1) by (unfold L1; lra).
    set (mu := (155 # 1000) + (16 # 100) * (λ - (3 # 7)) - (1 # 3) * δ).
    assert (mu <= λ * L) by (nonneg_product λ (L - L1); nonneg_product ((1 # 2) - λ) δ;
      unfold mu, L1 in *; lra).
    assert (0 < mu) by (unfold mu; lra).
    assert (mu * (L1 + y) < y) by (nonneg_product (λ * L - mu) (L + y); nonneg_product mu (L - L1);
      lra).
    assert ((639 # 10000) - (5 # 12) * δ < y).
    { destruct (le_or_gt y ((639 # 10000) - (5 # 12) * δ)); auto. exfalso.
      assert (mu < 1) by (unfold mu; lra).
      nonneg_product (1 - mu) ((639 # 10000) - (5 # 12) * δ - y). know (square_nonneg δ).
      nonneg_product ((1 # 2) - λ) δ. unfold mu, L1 in *. lra. }
    assert (0 < (1 # 8) * λ - g) as Gs by (apply (cancel_positive (1 - λ)); lra).
    nonneg_product ((1 # 2) - λ) (T - (1 # 2)).
    assert (1 # 5 <= l) by lra.
    know (reserve_bound_falls λ l (1 # 5) X ! ! HX). nonneg_product (2 - λ) ((1 # 8) * λ - g).
    lra.
  - exfalso. rewrite A, B in *. assert (32 # 100 < L) by lra.
    nonneg_product (L - (32 # 100)) (L + y). lra.
Qed.
