(* The bound B and the plan of docs/theory/proof-phases.md. A `past` lists the releases of a phase,
   the newest first. *)
Require Export Balance.

(* A way to treat the past: some orders have left at `stops` for `paid`, and the rest are held. *)
Record way := { paid : Q; stops : list Q; held : list Q }.

Definition value x w := paid w + total (map (fun r => x - r) (held w)).
Definition cheaper x a b := if Qle_bool (value x a) (value x b) then a else b.
Definition hold r w := {| paid := paid w; stops := stops w; held := r :: held w |}.

(* The cheapest way that holds nothing, and the cheapest for each number of held orders, from the
   highest down. A tie goes to the way that holds most. *)
Fixpoint ways (past : list Q) : way * list way :=
  match past with
  | [] => ({| paid := 0; stops := []; held := [] |}, [])
  | r :: before =>
    let (done, others) := ways before in
    let best := fold_right (cheaper r) done others in
    ({| paid := Qred (1 + value r best); stops := stops best ++ [r]; held := [] |},
      map (hold r) (others ++ [done]))
  end.

Definition plan past := fst (ways past).
Definition best_way past x := let (done, others) := ways past in fold_right (cheaper x) done others.
Definition bound past x := value x (best_way past x).
Definition is_a_way past w := In w (plan past :: snd (ways past)).

Lemma ways_cons r before : ways (r :: before) =
  ({| paid := Qred (1 + bound before r); stops := stops (best_way before r) ++ [r]; held := [] |},
    map (hold r) (snd (ways before) ++ [plan before])).
Proof. unfold bound, best_way, plan. cbn [ways]. now destruct (ways before). Qed.

Lemma plan_holds_nothing past : held (plan past) = [].
Proof. destruct past; auto. unfold plan. now rewrite ways_cons. Qed.

Lemma plan_paid r before : paid (plan (r :: before)) == 1 + bound before r.
Proof. unfold plan. rewrite ways_cons. apply Qred_correct. Qed.

Lemma plan_value x past : value x (plan past) == paid (plan past).
Proof. unfold value. rewrite plan_holds_nothing. simpl. lra. Qed.

Lemma ways_after r before w : is_a_way (r :: before) w <->
  plan (r :: before) = w \/ exists v, hold r v = w /\ is_a_way before v.
Proof.
  unfold is_a_way at 1. rewrite ways_cons. cbn [In snd]. rewrite in_map_iff.
  assert (forall v, In v (snd (ways before) ++ [plan before]) <-> is_a_way before v) as Same
    by (intro; rewrite in_app_iff; unfold is_a_way; simpl; tauto).
  split; (intros [|(v & ? & ?%Same)]; eauto).
Qed.

Lemma best_way_spec past x : is_a_way past (best_way past x) /\
  forall w, is_a_way past w -> bound past x <= value x w.
Proof.
  unfold bound, best_way, is_a_way, plan. destruct (ways past) as [done others]. cbn [fst snd].
  induction others as [|a rest [Among Least]]; cbn [fold_right].
  { split. { now left. }
    intros w [<-|[]]. lra. }
  set (b := fold_right _ done rest) in *. unfold cheaper.
  split. { destruct (Qle_bool _ _), Among; simpl; auto. }
  intros w Hw. assert (w = a \/ value x b <= value x w) as [->|]
    by (destruct Hw as [|[|]]; simpl in *; auto);
    destruct (le_or_gt (value x a) (value x b)); lra.
Qed.

Lemma value_hold x r w : value x (hold r w) == value x w + (x - r).
Proof. unfold value. simpl. lra. Qed.

Lemma bound_le_plan past x : bound past x <= paid (plan past).
Proof. rewrite <- (plan_value x). apply best_way_spec. now left. Qed.

Lemma bound_le_holding r before x : bound (r :: before) x <= bound before x + (x - r).
Proof.
  unfold bound at 2. rewrite <- value_hold. apply best_way_spec, ways_after.
  right. eexists. split; [reflexivity|apply best_way_spec].
Qed.

(* The past is in order, and lies between the times t and x. *)
Fixpoint between t (past : list Q) x :=
  match past with [] => t <= x | r :: before => r <= x /\ between t before r end.

Lemma between_spec t past : forall x, between t past x -> t <= x /\ all (fun r => t <= r <= x) past.
Proof.
  induction past as [|r before IH]; intro x. { easy. }
  intros [? [? Each]%IH]. split. { lra. }
  intros y [<-|?%Each]; lra.
Qed.

Lemma between_wider s t past : forall x y, s <= t -> x <= y -> between t past x -> between s past y.
Proof.
  induction past as [|r before IH]; simpl; intros x y ? ?. { lra. }
  intros [? ?]. split; [lra|apply (IH r); auto; lra].
Qed.

Lemma between_app s t older newer : between s older t ->
  forall x, between t newer x -> between s (newer ++ older) x.
Proof.
  intro Older. induction newer as [|r before IH]; simpl; intros x Newer; [|intuition].
  apply (between_wider s s older t); auto. lra.
Qed.

Lemma between_rev l : forall t x, ordered l -> t <= x -> all (fun r => t <= r <= x) l ->
  between t (rev l) x.
Proof.
  induction l as [|r rest IH]; intros t x Sorted Span Each; auto.
  destruct (ordered_cons _ _ Sorted) as [Rest Later], (Each r (or_introl eq_refl)).
  apply (between_app t r). { simpl. lra. }
  apply IH; auto. intros y Hy. know (Each y (or_intror Hy)). know (Later y Hy). simpl in *. lra.
Qed.

Lemma waits_cons deliveries r l :
  waits deliveries (r :: l) = wait deliveries r + waits deliveries l.
Proof. reflexivity. Qed.

Lemma waits_rev deliveries l : waits deliveries (rev l) == waits deliveries l.
Proof. induction l; simpl; [|rewrite waits_app, !waits_cons; change (waits _ []) with 0]; lra. Qed.

(* Any schedule pays at least the bound, in these orders' delay and its deliveries from t to x. *)
Lemma every_schedule_pays_the_bound other t past : covers other past ->
  forall x, between t past x ->
  count (since x other) + bound past x <= count (since t other) + waits other past.
Proof.
  induction past as [|r before IH]; intros Covered x Between.
  { destruct (since_cases t x other Between) as [? _]. unfold bound, value, waits. simpl. lra. }
  destruct Between as [Released Before].
  specialize (IH ltac:(intros y ?; apply Covered; now right)).
  destruct (first_delivery other r (Covered r (or_introl eq_refl))) as (s & Hs & ? & Wait).
  rewrite waits_cons, Wait. destruct (since_cases r x other Released) as [_ [Delivers|Outside]].
  - know (IH r Before). know (bound_le_plan (r :: before) x). know (plan_paid r before). lra.
  - know (IH x (between_wider t t _ r x ! ! Before)). know (bound_le_holding r before x).
    specialize (Outside s Hs). simpl in Outside. lra.
Qed.

Lemma ordered_app a b t : ordered a -> ordered b -> all (fun x => x <= t) a ->
  all (fun x => t <= x) b -> ordered (a ++ b).
Proof.
  induction a as [|x rest IH]; intros Sorted ? Before After; auto.
  destruct (ordered_cons _ _ Sorted) as [Rest Later]. know (Before x (or_introl eq_refl)).
  constructor. { apply IH; auto. intros y ?. apply Before. now right. }
  apply Forall_forall, all_app; auto. simpl in *. weaken After.
Qed.

Lemma wait_at_most deliveries r s : ordered deliveries -> In s deliveries -> r <= s ->
  wait deliveries r <= s - r.
Proof.
  induction deliveries as [|a rest IH]; intros Sorted Among Served. { easy. }
  destruct (ordered_cons _ _ Sorted) as [Rest Later]. simpl.
  destruct Among as [->|Among]; [destruct (le_or_gt r s); lra|].
  specialize (Later s Among). destruct (le_or_gt r a); auto. simpl in Later. lra.
Qed.

Lemma waits_at_most deliveries s l : ordered deliveries -> In s deliveries ->
  all (fun r => r <= s) l -> waits deliveries l <= total (map (fun r => s - r) l).
Proof.
  intros Sorted Among. induction l as [|r rest IH]; intro Each. { easy. }
  know (wait_at_most _ r s Sorted Among (Each r (or_introl eq_refl))).
  specialize (IH ltac:(intros y ?; apply Each; now right)). rewrite waits_cons. simpl. lra.
Qed.

(* A way is a real schedule, and costs no more than it says in any schedule that has its stops. *)
Definition honest past w := ordered (stops w) /\ incl (stops w) past /\ incl (held w) past /\
  forall all_stops, ordered all_stops -> incl (stops w) all_stops ->
  count (stops w) + waits all_stops past <= paid w + waits all_stops (held w).

Lemma ways_are_honest t past : forall x w, between t past x -> is_a_way past w -> honest past w.
Proof.
  induction past as [|r before IH]; intros x w Between.
  { intros [<-|[]]. repeat split; try easy. constructor. }
  destruct Between as [_ Before]. intros [<-|(v & <- & Way)]%ways_after.
  - destruct (IH r _ Before (proj1 (best_way_spec before r))) as (Sorted & Stops & Held & Cost).
    destruct (between_spec _ _ _ Before) as [_ Each].
    unfold honest. rewrite plan_holds_nothing. know (plan_paid r before).
    replace (stops (plan (r :: before))) with (stops (best_way before r) ++ [r])
      by (unfold plan; now rewrite ways_cons).
    split. { apply (ordered_more _ r 1 Sorted). now intros y ?%Stops%Each. }
    split. { intros y [?%Stops|[<-|[]]]%in_app_or; simpl; auto. }
    split. { easy. }
    intros all_stops Ordered [Earlier [Last _]%incl_cons_inv]%incl_app_inv.
    know (Cost _ Ordered Earlier). know (wait_at_most _ r r Ordered Last !).
    know (waits_at_most _ r (held (best_way before r)) Ordered Last
      ltac:(now intros y ?%Held%Each)).
    rewrite count_app, waits_cons. change (count [r]) with 1. change (waits _ []) with 0.
    unfold bound, value in *. lra.
  - destruct (IH r v Before Way) as (Sorted & Stops & Held & Cost).
    repeat split; simpl; auto using incl_tl, incl_cons, in_eq.
    intros all_stops Ordered Has. know (Cost _ Ordered Has). rewrite !waits_cons. lra.
Qed.

Lemma plan_covers t past x : between t past x -> covers (stops (plan past)) past.
Proof.
  destruct past as [|r before]. { easy. }
  intros [_ [_ Each]%between_spec] y Hy. exists r. unfold plan. rewrite ways_cons.
  split. { apply in_elt. }
  destruct Hy as [<-|?%Each]; lra.
Qed.

Lemma plan_costs_a_delivery t r before x : between t (r :: before) x ->
  1 <= paid (plan (r :: before)).
Proof.
  intro Between. destruct (ways_are_honest _ _ _ _ Between (or_introl eq_refl))
    as (Sorted & _ & _ & Cost).
  specialize (Cost _ Sorted (incl_refl _)). rewrite plan_holds_nothing in Cost.
  know (waits_nonneg (stops (plan (r :: before))) (r :: before)).
  enough (1 <= count (stops (plan (r :: before)))) by (change (waits _ []) with 0 in Cost; lra).
  unfold plan. rewrite ways_cons. cbn [fst stops]. rewrite count_app.
  know (count_nonneg (stops (best_way before r))). change (count [r]) with 1. lra.
Qed.
