(* The results. To see what they say, read Statement.v and Table.v, and for dispatch rules
   DockStatement.v. The guards' steps are in Guard.v and Phases.v. *)
Require Import Table Reserve Relay RelayPlan Adversary Certificates Ticks Balance Guard Phases.
Require Cutoff.

(* A policy for one window is one for any longer window too. *)
Theorem longer_window : forall T T' P, T <= T' -> online T P -> online T' P.
Proof.
  intros T T' P L On A B t OA OB E. apply On; auto.
  now rewrite <- (upto_upto _ (t + T') A), E, upto_upto by lra.
Qed.

Lemma achieves_longer T T' c P : T <= T' -> achieves T c P -> achieves T' c P.
Proof.
  intros Longer [Online Competitive].
  split; auto. now apply (longer_window T).
Qed.

Lemma unachievable_shorter T T' c : T <= T' -> unachievable T' c -> unachievable T c.
Proof. intros Longer None P b Online. apply None. now apply (longer_window T). Qed.

(* The upper bounds. *)
Theorem upper_balance : achieves 0 2 balance.
Proof. exact balance_achieves. Qed.

Theorem upper_reserve : forall T, 0 <= T -> achieves T (reserve_ratio T) (reserve_for T).
Proof.
  intros T HT. apply (achieves_longer (lesser T (1 # 2))). { split_min_max; lra. }
  apply reserve_achieves. split_min_max; lra.
Qed.

Theorem upper_relay : forall T, 0 <= T -> achieves T (relay_ratio T) (relay T).
Proof.
  intros T HT. unfold relay, relay_ratio.
  destruct (le_or_gt (9 # 10) T).
  { apply (achieves_longer (9 # 10)); auto using relay_long_achieves. }
  destruct (le_or_gt (1 # 2) T).
  { apply (achieves_longer (lesser T (2 # 3))). { split_min_max; lra. }
    apply relay_short_achieves. split_min_max; lra. }
  apply reserve_achieves. lra.
Qed.

Theorem upper_phases : forall T, 4 # 3 <= T -> achieves T (assured_ratio T) (phases T).
Proof.
  intros T Long. apply (phases_achieve T ((3 # 2) * T)); try lra. unfold assured_ratio. field. lra.
Qed.

Theorem upper_cutoff : forall dock, DockStatement.achieves_at dock 2 (Cutoff.cutoff dock).
Proof. exact Cutoff.cutoff_achieves. Qed.

(* The lower bounds. *)
Theorem lower_table : forall T c, 0 <= T -> 0 <= c < lower_bound T -> unachievable T c.
Proof.
  intros T c HT [Hc Below].
  assert (forall a b, c < greater a b -> c < a \/ c < b) as Either
    by (intros a b; split_min_max; lra).
  assert (forall limit ratio, c < up_to limit T ratio -> T <= limit /\ c < ratio) as Within
    by (unfold up_to; intros limit ratio; destruct (le_or_gt T limit); lra).
  unfold lower_bound in Below. cbn [fold_right] in Below.
  repeat (apply Either in Below; destruct Below as [Below|Below];
    [apply Within in Below; destruct Below as [Short Below]|]).
  - apply lower_short; lra.
  - apply lower_published; try lra. assert (2 / (1 + T) * (1 + T) == 2) by (field; lra). nra.
  - apply (unachievable_shorter _ _ _ Short), game_32_24. lra.
  - apply (unachievable_shorter _ _ _ Short), game_48_48. lra.
  - apply (unachievable_shorter _ _ _ Short), game_16_32. lra.
  - lra.
Qed.

(* tools/prove checks that these rest on no axiom. *)
Definition everything := (upper_balance, upper_reserve, upper_relay, upper_phases, upper_cutoff,
  lower_table, guard_competitive, @guard_can_finish, assured_competitive, phases_can_finish,
  @least_paid_rises, reserve_never_stuck, @some_plan, ticks_cost, ticks_online).
