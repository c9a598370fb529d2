(* With a long window, some cut is good as soon as a phase opens. This is the section "Long windows"
   of docs/theory/proof-phases.md. *)
Require Export PhaseBound.

(* A cut is the past up to one of its orders, and the time of the next order or of the edge. The
   best has the least plan over its bound; of several, the longest. *)
Fixpoint best_cut (past : list Q) (x : Q) : list Q * Q :=
  match past with
  | r :: (_ :: _) as before =>
    let (cut, y) := best_cut before r in
    if Qle_bool (paid (plan past) * bound cut y) (paid (plan cut) * bound past x) then (past, x)
    else (cut, y)
  | _ => (past, x)
  end.

Lemma best_cut_spec t past : past <> [] -> forall x cut y, between t past x ->
  best_cut past x = (cut, y) ->
  cut <> [] /\ between t cut y /\ exists newer, past = newer ++ cut /\ between y newer x.
Proof.
  induction past as [|r before IH]; intros Some x cut y Between. { easy. }
  assert ((r :: before, x) = (cut, y) -> cut <> [] /\ between t cut y /\
    exists newer, r :: before = newer ++ cut /\ between y newer x) as Whole.
  { intros [= <- <-]. do 2 (split; auto). exists []. simpl. split; auto. lra. }
  cbn [best_cut]. destruct before as [|q older]; auto.
  destruct (best_cut (q :: older) r) as [inner z] eqn:Inner. destruct (Qle_bool _ _); auto.
  intros [= <- <-]. destruct Between as [Released Before].
  destruct (IH ltac:(easy) _ _ _ Before Inner) as (? & ? & newer & -> & ?).
  do 2 (split; auto). now exists (r :: newer).
Qed.

Lemma last_cons (before : list Q) : forall r x, last (r :: before) x = last before r.
Proof.
  induction before as [|q older IH]; intros r x; auto.
  change (last (q :: older) x = last (q :: older) r). now rewrite !IH.
Qed.

Section Good.
  Variables E R : Q.
  Hypotheses (E_range : 2 <= E) (R_from_E : E * R == E + 1).

  Lemma R_above_one : 1 < R.
  Proof. nra. Qed.

  Fixpoint no_good_cut past x := match past with
    | [] => True
    | r :: before => R * bound past x < paid (plan past) /\ no_good_cut before r end.

  Lemma best_cut_fails t past : forall x cut y, between t past x -> best_cut past x = (cut, y) ->
    R * bound cut y < paid (plan cut) -> no_good_cut past x.
  Proof.
    induction past as [|r before IH]; intros x cut y Between. { easy. }
    know (plan_costs_a_delivery _ _ _ _ Between). know R_above_one. destruct Between as [_ Before].
    cbn [best_cut]. destruct before as [|q older]. { now intros [= <- <-]. }
    destruct (best_cut (q :: older) r) as [inner z] eqn:Inner. specialize (IH _ _ _ Before Inner).
    assert (1 <= paid (plan inner)).
    { destruct (best_cut_spec t (q :: older) ltac:(easy) _ _ _ Before Inner) as (? & Between & _).
      destruct inner; [easy|apply (plan_costs_a_delivery _ _ _ _ Between)]. }
    assert (forall p b p' b', 1 <= p -> 1 <= p' -> p * b' <= p' * b -> R * b < p -> R * b' < p')
      as Worse.
    { intros p b p' b' ? ? ? ?. nonneg_product R (p' * b - p * b'). nra. }
    destruct (le_or_gt (paid (plan (r :: q :: older)) * bound inner z)
      (paid (plan inner) * bound (r :: q :: older) x)); intros [= <- <-] Fails; split; auto.
    - apply IH. revert Fails. now apply Worse.
    - revert Fails. apply Worse; lra.
  Qed.

  Lemma value_later r x w : value x w == value r w + count (held w) * (x - r).
  Proof. unfold value, count. induction (held w); simpl; lra. Qed.

  Lemma only_the_plan_holds_nothing past w : is_a_way past w -> held w = [] -> w = plan past.
  Proof. destruct past; [now intros [|[]]|]. now intros [|(v & <- & _)]%ways_after. Qed.

  (* Across a gap, the best way holds two orders or more, or it holds only the newest. *)
  Lemma gap_cases r before x : r <= x -> bound (r :: before) x < paid (plan (r :: before)) ->
    bound before r + 2 * (x - r) <= bound (r :: before) x \/
    bound (r :: before) x == paid (plan before) + (x - r).
  Proof.
    intro Gap. unfold bound at 1 3 4.
    destruct (proj1 (ways_after _ _ _) (proj1 (best_way_spec (r :: before) x)))
      as [<-|(w & <- & Way)].
    { rewrite plan_value. lra. }
    intros _. rewrite value_hold. destruct (held w) as [|q older] eqn:Held.
    { right. now rewrite (only_the_plan_holds_nothing _ _ Way Held), plan_value. }
    left. know (proj2 (best_way_spec before r) w Way).
    rewrite (value_later r x w), Held, count_cons. know (count_nonneg older).
    nonneg_product (count older) (x - r). lra.
  Qed.

  (* A slow gap comes only while the bound b is low. The next bound is b', and b = E * share. *)
  Lemma after_a_slow_gap share b' : 0 <= share -> R * b' < 1 + E * share ->
    2 * share < b' - E * share -> b' <= (1 # 3) * E + 2 * share.
  Proof.
    intros Share Fails Slow.
    assert ((E + 1) * b' < E * (1 + E * share)) as Step by (rewrite <- R_from_E; nra).
    assert (share <= 1 # 3).
    { apply Qnot_lt_le. intro. nonneg_product (E + 1) (b' - E * share - 2 * share).
      nonneg_product E (share - (1 # 3)). lra. }
    nonneg_product (E * (E - 2)) ((1 # 3) - share).
    apply Qnot_lt_le. intro. nonneg_product (E + 1) (b' - (1 # 3) * E - 2 * share). lra.
  Qed.

  (* While no cut is good, the bound stays under E, and grows nearly twice as fast as time. *)
  Lemma time_without_a_cut t past : forall x, between t past x -> no_good_cut past x ->
    last past x == t -> let b := bound past x in
    b < E /\ R * b <= paid (plan past) /\ x - t <= b /\ x - t <= (1 # 2) * b + (1 # 6) * E.
  Proof.
    induction past as [|r before IH]; intros x Between None Start.
    { unfold bound, value. simpl in *. lra. }
    destruct Between as [Gap Before], None as [Fails Earlier].
    destruct (IH r Before Earlier) as (Low & Plan & Fast & Faster).
    { now rewrite last_cons in Start. }
    destruct (between_spec _ _ _ Before) as [? _]. know R_above_one.
    pose proof (plan_paid r before) as Paid. cbv zeta.
    assert (bound (r :: before) x < paid (plan (r :: before))) as Below by nra.
    apply gap_cases in Below; auto.
    set (b := bound before r) in *. set (b' := bound (r :: before) x) in *.
    split. { nra. }
    split. { lra. }
    destruct (le_or_gt (b + 2 * (x - r)) b') as [|Slow]. { lra. }
    assert (E * ((R - 1) * b) == b) by nra. nonneg_product (R - 1) b.
    know (after_a_slow_gap ((R - 1) * b) b' ! ! !). lra.
  Qed.

  Theorem best_cut_is_good t T past cut y : E <= (3 # 2) * T -> between t past (t + T) ->
    last past (t + T) == t -> best_cut past (t + T) = (cut, y) ->
    paid (plan cut) <= R * bound cut y.
  Proof.
    intros Long Between Start Best. apply Qnot_lt_le. intro Fails.
    know (time_without_a_cut t past _ Between (best_cut_fails _ _ _ _ _ Between Best Fails) Start).
    cbv zeta in *. lra.
  Qed.
End Good.
