(* Rounding deliveries down to the tick loses nothing, if the orders come at ticks. *)
Require Import Game Qround.

Section Ticks.
Variables (u : Q) (Hu : 0 < u).
Definition on_tick t := exists z, t == inject_Z z * u.
Definition round_down t := inject_Z (Qfloor (t / u)) * u.

Lemma round_down_spec t : round_down t <= t < round_down t + u.
Proof.
  unfold round_down. know (Qfloor_le (t / u)).
  pose proof (Qlt_floor (t / u)) as by_Qlt_floor.
  rewrite inject_Z_plus in by_Qlt_floor. change (inject_Z 1) with 1 in by_Qlt_floor.
  assert (t / u * u == t) by (field; lra). nra.
Qed.

Lemma ticks_apart a b : on_tick a -> on_tick b -> a < b + u -> a <= b.
Proof.
  intros [x ->] [y ->] H.
  assert (inject_Z x < inject_Z (y + 1)) by (rewrite inject_Z_plus; change (inject_Z 1) with 1;
    nra).
  rewrite <- Zlt_Qlt in H0. assert (inject_Z x <= inject_Z y) by (rewrite <- Zle_Qle; lia). nra.
Qed.

Lemma round_down_on_tick t : on_tick (round_down t).
Proof. eexists; reflexivity. Qed.

Lemma round_down_ge r s : on_tick r -> r <= s -> r <= round_down s.
Proof.
  intros. know (round_down_spec s). apply ticks_apart; auto using round_down_on_tick. lra.
Qed.

(* The rounded schedule serves the orders, and costs no more. *)
Theorem ticks_cost l S : all on_tick l -> serves S l -> serves (map round_down S) l /\
  cost l (map round_down S) <= cost l S.
Proof.
  intros A [O Sv]. repeat split.
  - clear Sv. induction O; constructor; auto.
    apply Forall_map. eapply Forall_impl; [|eauto]. intros b ?. know (round_down_spec a).
    apply round_down_ge. { apply round_down_on_tick. }
    lra.
  - intros r I. destruct (Sv r I) as (s & ? & ?).
    exists (round_down s). split. { now apply in_map. }
    apply round_down_ge; auto.
  - unfold cost. rewrite map_map. apply Qplus_le_r. clear O Sv.
    unfold total. induction l as [|r l IH]; simpl. { lra. }
    apply Qplus_le_compat; [|apply IH; intros x ?; apply A; now right]. clear IH.
    induction S as [|s S]; simpl. { lra. }
    know (round_down_spec s). know (round_down_ge r s (A r (or_introl eq_refl))).
    destruct (le_or_gt r s), (le_or_gt r (round_down s)); auto; try lra.
Qed.

(* The rounded policy still keeps to its window. *)
Theorem ticks_online T P A B t : online T P -> on_tick T -> on_tick t -> all on_tick A ->
  all on_tick B -> ordered A -> ordered B -> upto (t + T) A = upto (t + T) B ->
  upto t (map round_down (P A)) = upto t (map round_down (P B)).
Proof.
  intros On HT Ht TA TB OA OB E.
  assert (forall S, upto t (map round_down S) = map round_down (before (t + u) S)) as X.
  { induction S as [|s S]; simpl; auto. know (round_down_spec s).
    destruct (le_or_gt (t + u) s), (le_or_gt (round_down s) t); simpl; try congruence. { lra. }
    know (ticks_apart (round_down s) t (round_down_on_tick s) Ht !). lra. }
  rewrite !X. f_equal. apply before_upto. intros s L.
  apply On; auto.
  assert (on_tick (t + T)) as Tk by (destruct HT as [x ?], Ht as [y ?]; exists (x + y)%Z;
    rewrite inject_Z_plus; lra).
  assert (forall l, all on_tick l -> upto (s + T) (upto (t + T) l) = upto (s + T) l) as Y.
  { induction l; intro H; simpl; auto.
    specialize (IHl ltac:(intros x ?; apply H; now right)).
    destruct (le_or_gt a (t + T)); simpl; destruct (le_or_gt a (s + T)); try congruence.
    know (ticks_apart a _ (H a (or_introl eq_refl)) Tk !). lra. }
  now rewrite <- (Y A), E, Y.
Qed.

End Ticks.
