(* Small tools for sums, minima and searches over the rationals, and the tactics that all proofs
   use. *)
Require Export Statement Arith Lia Lqa Bool.

Open Scope Q_scope.

(* A natural number as a rational. *)
Definition as_Q (k : nat) : Q := inject_Z (Z.of_nat k).

Lemma as_Q_succ k : as_Q (S k) == as_Q k + 1.
Proof. unfold as_Q. rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. reflexivity. Qed.

Lemma as_Q_zero : as_Q 0 == 0.
Proof. reflexivity. Qed.

Lemma as_Q_le a b : (a <= b)%nat -> as_Q a <= as_Q b.
Proof. intro. unfold as_Q. rewrite <- Zle_Qle. lia. Qed.

Lemma as_Q_lt a b : (a < b)%nat -> as_Q a + 1 <= as_Q b.
Proof. intro. rewrite <- as_Q_succ. now apply as_Q_le. Qed.

Lemma as_Q_add a b : as_Q (a + b) == as_Q a + as_Q b.
Proof. unfold as_Q. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Global Opaque as_Q.

(* `destruct (le_or_gt a b)` splits on a <= b, and also settles any `Qle_bool a b` in the goal. *)
Lemma le_or_gt a b : BoolSpec (a <= b) (b < a) (Qle_bool a b).
Proof.
  destruct (Qle_bool a b) eqn:E; constructor. { now apply Qle_bool_iff. }
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

(* The minimum and the maximum. Each is one of its arguments, and not merely equal to one. *)
Definition lesser a b := if Qle_bool a b then a else b.
Definition greater a b := if Qle_bool a b then b else a.
Definition positive_part a := greater 0 a.

Lemma lesser_spec a b : a <= b /\ lesser a b == a \/ b < a /\ lesser a b == b.
Proof. unfold lesser. destruct (le_or_gt a b); lra. Qed.

Lemma greater_spec a b : a <= b /\ greater a b == b \/ b < a /\ greater a b == a.
Proof. unfold greater. destruct (le_or_gt a b); lra. Qed.

Lemma positive_part_spec a : 0 <= a /\ positive_part a == a \/ a < 0 /\ positive_part a == 0.
Proof. apply greater_spec. Qed.

(* Splits the goal into the cases of each minimum, maximum and positive part in it. *)
Ltac split_min_max := repeat match goal with
  | |- context [positive_part ?a] => generalize (positive_part_spec a);
    generalize (positive_part a); intro
  | |- context [lesser ?a ?b] => generalize (lesser_spec a b); generalize (lesser a b); intro
  | |- context [greater ?a ?b] => generalize (greater_spec a b); generalize (greater a b);
    intro end;
  repeat (intros [[? ?]|[? ?]]).

(* `know (lemma args)` adds a fact for `lra` to use. Among the arguments, `!` stands for a premise
   that is at hand or follows by linear arithmetic. *)
Ltac know H := let h := fresh "Fact" in pose proof H as h.

Notation "!" := (ltac:(first [assumption | lia | lra])) (only parsing).

(* The sum of f j over j < k. *)
Fixpoint sum (f : nat -> Q) (k : nat) : Q := match k with O => 0 | S j => sum f j + f j end.

Lemma sum_ext f g k : (forall j, (j < k)%nat -> f j = g j) -> sum f k = sum g k.
Proof.
  induction k; intro H; simpl; auto.
  rewrite IHk, H; auto.
Qed.

(* Induction from a up to b. *)
Lemma induction_from (P : nat -> Prop) a b : (a <= b)%nat -> P a ->
  (forall j, (a <= j < b)%nat -> P j -> P (S j)) -> P b.
Proof.
  induction 1; intros; auto. apply H1. { lia. }
  apply IHle; auto. intros; apply H1; auto; lia.
Qed.

(* Proves a claim about b by induction from a. The step has the names j, Hj and IH. *)
Ltac walk_up a b := pattern b; apply (induction_from _ a b); [lia| |intros j Hj IH]; cbn [sum].

(* The first index from a on, and under n, that has the property p; or else n. *)
Fixpoint scan (p : nat -> bool) a fuel :=
  match fuel with O => a | S f => if p a then a else scan p (S a) f end.

Definition first_with p a n := scan p a (n - a).

Lemma first_with_spec p a n : (a <= n)%nat -> let i := first_with p a n in
  (a <= i <= n)%nat /\ ((i < n)%nat -> p i = true) /\ forall j, (a <= j < i)%nat -> p j = false.
Proof.
  unfold first_with. remember (n - a)%nat as f. revert a Heqf.
  induction f; intros a Heqf H; simpl in *.
  - repeat split; intros; lia.
  - destruct (p a) eqn:E.
    { repeat split; auto; intros; lia. }
    destruct (IHf (S a) ! !) as (A & B & C). repeat split; auto; try lia. intros.
    destruct (Nat.eq_dec j a). { congruence. }
    apply C; lia.
Qed.

Lemma first_with_le p a n i : (a <= i <= n)%nat -> p i = true -> (first_with p a n <= i)%nat.
Proof.
  intros. destruct (first_with_spec p a n !) as (A & B & C).
  destruct (le_lt_dec (first_with p a n) i); auto.
  rewrite C in H0 by lia. discriminate.
Qed.

(* The search depends only on the indices up to its answer. *)
Lemma first_with_local p p' a n n' : (a <= n)%nat -> (first_with p a n < n)%nat ->
  (first_with p a n < n')%nat -> (forall j, (a <= j <= first_with p a n)%nat -> p j = p' j) ->
  first_with p' a n' = first_with p a n.
Proof.
  intros.
  destruct (first_with_spec p a n !) as (A & B & C), (first_with_spec p' a n' !) as (A' & B' & C').
  assert (first_with p' a n' <= first_with p a n)%nat
    by (apply first_with_le; [lia|rewrite <- H2; auto; lia]).
  destruct (Nat.eq_dec (first_with p' a n') (first_with p a n)); auto.
  rewrite <- H2, C in B' by lia. discriminate B'. lia.
Qed.

(* Adds the fact 0 <= a * b, so that `lra` can go on. That is far quicker than `nra` among many
   facts. *)
Ltac nonneg_product a b := assert (0 <= a * b)
  by (apply Qmult_le_0_compat; first [lra | apply Qmult_le_0_compat; lra]).
