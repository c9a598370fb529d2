(* Each order's deadline, and why the deadlines bound the cost of every schedule from below. This is
   the section "Deadlines" of docs/theory/proof-reserve.md. The orders are numbered from 0 to n - 1,
   order j is released at r j, and its deadline is d j. *)
Require Export Basics.

(* The sum of the residuals at t of the first k orders. *)
Definition residual (d : nat -> Q) k t := sum (fun j => positive_part (d j - t)) k.

(* The residuals at the release of order i, if the orders from j to i all had the deadline of j. *)
Definition load r d j i := residual d j (r i) + (as_Q i - as_Q j + 1) * (d j - r i).

(* The number of orders that are released by the time s. *)
Definition released_by n (r : nat -> Q) s := first_with (fun j => negb (Qle_bool (r j) s)) 0 n.

(* Whether the release of order i is a tight time: there the residuals add up to 1. *)
Definition tight r d i := Qle_bool 1 (residual d (S i) (r i)).

(* The first order from k on whose release is tight. Below it is written `e k`. *)
Definition next_tight n r d k := first_with (tight r d) k n.

(* The releases are in order, and each deadline is the latest at which no load exceeds 1. *)
Record deadlines n (r d : nat -> Q) : Prop := {
  releases_in_order : forall i j, (i <= j < n)%nat -> r i <= r j;
  deadline_fits : forall j i, (j <= i < n)%nat -> load r d j i <= 1;
  deadline_is_full : forall j, (j < n)%nat -> exists i, (j <= i < n)%nat /\ load r d j i == 1;
  deadline_in_lowest_terms : forall j, (j < n)%nat -> Qred (d j) = d j }.

Lemma residual_nonneg d k t : 0 <= residual d k t.
Proof. unfold residual. walk_up O k; split_min_max; lra. Qed.

Lemma residual_falls d k t u : t <= u -> residual d k u <= residual d k t.
Proof. intro. unfold residual. walk_up O k; split_min_max; lra. Qed.

Lemma residual_succ d k t : residual d (S k) t = residual d k t + positive_part (d k - t).
Proof. reflexivity. Qed.

Section Facts.
Context {n r d} (OK : deadlines n r d).
Local Notation e := (next_tight n r d).

Lemma released_le s : (released_by n r s <= n)%nat.
Proof. apply first_with_spec; lia. Qed.

Lemma released_inside s j : (j < released_by n r s)%nat -> r j <= s.
Proof.
  intro. destruct (first_with_spec (fun j => negb (Qle_bool (r j) s)) 0 n !) as (_ & _ & C).
  specialize (C j (conj (Nat.le_0_l _) H)). now destruct (le_or_gt (r j) s).
Qed.

Lemma released_outside s j : (released_by n r s <= j < n)%nat -> s < r j.
Proof.
  intro. destruct (first_with_spec (fun j => negb (Qle_bool (r j) s)) 0 n !) as (_ & B & _).
  fold (released_by n r s) in B. specialize (B !). know (releases_in_order _ _ _ OK _ _ H).
  destruct (le_or_gt (r (released_by n r s)) s). { discriminate. }
  lra.
Qed.

Lemma released_gt s j : (j < n)%nat -> r j <= s -> (j < released_by n r s)%nat.
Proof.
  intros. destruct (le_lt_dec (released_by n r s) j); auto. know (released_outside s j !). lra.
Qed.

Lemma released_below s j : s < r j -> (released_by n r s <= j)%nat.
Proof.
  intros. destruct (le_lt_dec (released_by n r s) j); auto. know (released_inside s j !). lra.
Qed.

(* The earlier orders always leave some room for the next. *)
Lemma room_before j i : (j <= i < n)%nat -> residual d j (r i) < 1.
Proof.
  induction j; intro.
  { unfold residual; simpl; lra. }
  specialize (IHj !). know (deadline_fits _ _ _ OK j i !). know (as_Q_lt j i !).
  unfold load in *. rewrite residual_succ. split_min_max; nra.
Qed.

Lemma full_before_deadline j i : (j <= i < n)%nat -> load r d j i == 1 -> r i < d j.
Proof. unfold load. intros. know (room_before j i H). know (as_Q_le j i !). nra. Qed.

Lemma deadline_after_release j : (j < n)%nat -> r j < d j.
Proof.
  intro. destruct (deadline_is_full _ _ _ OK j H) as (i & A & B).
  know (full_before_deadline j i A B). know (releases_in_order _ _ _ OK j i A). lra.
Qed.

(* A later order has no earlier deadline. *)
Lemma deadline_step j : (S j < n)%nat -> d j <= d (S j).
Proof.
  intro. destruct (deadline_is_full _ _ _ OK _ H) as (i & A & B).
  know (full_before_deadline _ _ A B). know (deadline_fits _ _ _ OK j i !). know (as_Q_lt j i !).
  revert B. unfold load in *. rewrite residual_succ, as_Q_succ. split_min_max; intros; nra.
Qed.

Lemma deadlines_in_order i k : (i <= k < n)%nat -> d i <= d k.
Proof.
  intro. walk_up i k. { lra. }
  know (deadline_step j !). lra.
Qed.

(* G is at most 1: first at a release, and then at any time. *)
Lemma residual_at_release i : (i < n)%nat -> residual d (S i) (r i) <= 1.
Proof.
  intro. know (deadline_fits _ _ _ OK i i !). know (deadline_after_release i H).
  unfold load in *. rewrite residual_succ. split_min_max; lra.
Qed.

Lemma residual_le_one k t : (k <= n)%nat -> (forall j, (j < k)%nat -> r j <= t) ->
  residual d k t <= 1.
Proof.
  intros. destruct k.
  { unfold residual; simpl; lra. }
  know (residual_at_release k !). know (residual_falls d (S k) _ _ (H0 k !)). lra.
Qed.

(* There is a next tight time, and the orders up to it share one deadline. *)
Lemma next_tight_spec k : (k < n)%nat -> (k <= e k < n)%nat /\ residual d (S (e k)) (r (e k))
  == 1 /\ d (e k) == d k.
Proof.
  intro. destruct (deadline_is_full _ _ _ OK k H) as (i & A & B).
  assert (load r d i i == 1 /\ d i == d k) as [C E].
  { apply (induction_from (fun j => load r d j i == 1 /\ d j == d k) k i); [lia|split; lra|].
    intros j Hj [C E]. know (full_before_deadline j i ! C). know (deadline_step j !).
    pose proof (deadline_fits _ _ _ OK (S j) i !) as by_deadline_fits.
    know (as_Q_lt j i !). unfold load in *. revert by_deadline_fits.
    rewrite residual_succ, as_Q_succ. split_min_max; intro; try lra.
    assert (d (S j) == d j) by nra.
    split; nra. }
  assert (e k <= i)%nat.
  { apply first_with_le. { lia. }
    apply Qle_bool_iff. know (deadline_after_release i !).
    unfold load in C. rewrite residual_succ. split_min_max; lra. }
  destruct (first_with_spec (tight r d) k n !) as (P & Q & _). fold (e k) in *.
  specialize (Q !). apply Qle_bool_iff in Q. know (residual_at_release (e k) !).
  know (deadlines_in_order k (e k) !). know (deadlines_in_order (e k) i !).
  repeat split; try lia; lra.
Qed.

Lemma next_tight_same k j : (k < n)%nat -> (k <= j <= e k)%nat -> e j = e k /\ d j == d k.
Proof.
  intros. destruct (next_tight_spec k H) as (A & B & C).
  split.
  - destruct (next_tight_spec j !) as (A' & B' & _).
    apply Nat.le_antisymm; apply first_with_le; try lia; apply Qle_bool_iff; lra.
  - know (deadlines_in_order k j !). know (deadlines_in_order j (e k) !). lra.
Qed.

Lemma released_at_tight k s : (k < n)%nat -> s == r (e k) -> released_by n r s = S (e k).
Proof.
  intros. destruct (next_tight_spec k H) as (A & B & _). know (released_gt s (e k) ! !).
  know (released_le s). destruct (le_lt_dec (released_by n r s) (S (e k))). { lia. }
  know (released_inside s _ l). know (room_before (S (e k)) (S (e k)) !).
  know (residual_falls d (S (e k)) (r (S (e k))) (r (e k)) !). lra.
Qed.

(* Weak duality: the sum of d j - r j over the orders from k on is at most what any schedule pays
   for them. *)
Lemma deadlines_bound_every_schedule (Sch : list Q) : forall k, (k <= n)%nat ->
  (forall j, (k <= j < n)%nat -> exists s, In s Sch /\ r j <= s) ->
  sum d n - sum r n - (sum d k - sum r k) <= total (map (fun _ => 1) Sch)
  + sum (fun j => wait Sch (r j)) n - sum (fun j => wait Sch (r j)) k.
Proof.
  induction Sch as [|s Sch IHS]; intros k K H.
  - destruct (Nat.eq_dec k n). { subst; simpl; lra. }
    destruct (H k !) as (? & [] & _).
  - pose proof (released_le s) as by_released_le.
    set (c := Nat.max k (released_by n r s)).
    assert (forall j, (c <= j < n)%nat -> s < r j) as Out by (intros; apply released_outside; lia).
    assert (X := IHS c !).
    lapply X; [clear X; intro X|].
    2: {
      intros j J. destruct (H j !) as (u & [<-|U] & ?); eauto. know (Out j J). lra. }
    set (w := fun j => wait (s :: Sch) (r j)).
    set (v := fun j => wait Sch (r j)) in *.
    assert (sum w n - sum w c == sum v n - sum v c).
    { walk_up c n. { lra. }
      know (Out j Hj). unfold w at 2, v at 2. simpl.
      destruct (le_or_gt (r j) s); lra. }
    assert (sum d c - sum r c - (sum d k - sum r k) <= 1 + sum w c - sum w k).
    { destruct (le_lt_dec (released_by n r s) k).
      { replace c with k by lia. lra. }
      replace c with (released_by n r s) by lia.
      know (residual_le_one _ s by_released_le (released_inside s)).
      know (residual_nonneg d k s).
      enough (sum d (released_by n r s) - sum r (released_by n r s) - (sum d k - sum r k)
        <= residual d (released_by n r s) s - residual d k s + sum w (released_by n r s) - sum w k)
        by lra.
      walk_up k (released_by n r s). { lra. }
      know (released_inside s j !). rewrite residual_succ.
      unfold w at 2. simpl. destruct (le_or_gt (r j) s); split_min_max; lra. }
    unfold total in *. cbn [map fold_right]. lra.
Qed.

End Facts.
