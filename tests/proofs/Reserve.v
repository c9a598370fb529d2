(* The guarantee of `reserve`. *)
Require Import Online ReserveMargin.

Lemma reserve_never_stuck T n r d : 0 <= T <= 1 # 2 -> deadlines n r d ->
  @never_stuck n r d false (1 - T) T T.
Proof.
  intros HT OK k K. destruct (some_margin OK HT k K) as (s & A & B & C).
  exists s. split; auto. split. { now left. }
  destruct B as [|(j & ? & ?)]; eauto.
Qed.

Theorem reserve_achieves : forall T, 0 <= T <= 1 # 2 -> achieves T (2 - T) (reserve T).
Proof.
  intros T HT. unfold reserve. split.
  { apply (@rule_online false (1 - T) T T); lra. }
  assert (competitive (1 + (1 - T)) 0 (rule false (1 - T) T T)) as C
    by (apply rule_competitive; try lra; intros; now apply reserve_never_stuck).
  intros l O. destruct (C l O) as [A B].
  split; auto. intros o S. know (B o S). lra.
Qed.
