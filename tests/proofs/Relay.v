(* The guarantees of `relay`, for a short and for a long window. *)
Require Import Online RelayPlan.

Lemma as_Q_three : as_Q 3 == 3.
Proof. rewrite !as_Q_succ, as_Q_zero. lra. Qed.

Lemma as_Q_four : as_Q 4 == 4.
Proof. rewrite !as_Q_succ, as_Q_zero. lra. Qed.

Lemma relay_any λ T c0 : constants λ T (as_Q c0) -> achieves T (1 + λ) (rule true λ λ T).
Proof.
  intro C. know (constants_range C).
  split.
  { apply (@rule_online true λ λ T); lra. }
  apply rule_competitive; try lra. intros n r d OK. exact (some_plan OK C).
Qed.

Theorem relay_short_achieves : forall T, 1 # 2 <= T <= 2 # 3 ->
  achieves T (1 + / (1 + 2 * T)) (relay_short T).
Proof.
  intros T H. unfold relay_short. apply (relay_any _ _ 4). left.
  assert (/ (1 + 2 * T) * (1 + 2 * T) == 1) by (field; lra).
  set (λ := / _) in *.
  know as_Q_four. unfold short_window. repeat split; try lra; nra.
Qed.

Theorem relay_long_achieves : achieves (9 # 10) (7 # 5) relay_long.
Proof.
  unfold relay_long. apply (relay_any (2 # 5) (9 # 10) 3). right. know as_Q_three.
  unfold long_window. lra.
Qed.
