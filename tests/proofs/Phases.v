(* The policies with phases, for a window of T >= 4/3, and the guard that `assured` puts around
   them. This is the section "Phases" of docs/theory/proof-phases.md. *)
Require Export GoodCut.

(* The orders of the phase that opens with the first of `orders`, the newest first. *)
Definition phase_of T orders :=
  let edge := hd 0 orders + T in fst (best_cut (rev (upto edge orders)) edge).

(* Each phase takes at least one order, so as much `fuel` as there are orders is enough. *)
Fixpoint phases_with (fuel : nat) T (orders : list Q) : list Q :=
  match fuel, orders with
  | S less, _ :: _ => let cut := phase_of T orders in
    stops (plan cut) ++ phases_with less T (skipn (length cut) orders)
  | _, _ => []
  end.

Definition phases T : policy := fun orders => phases_with (length orders) T orders.

(* `assured T R allowance gone spent orders l`: the guard may go on with the deliveries l, when the
   orders `gone` have left for so much. It runs a phase, or it delivers a batch as advised where R
   times the bound of all that has left pays for it. *)
Inductive assured T R allowance : list Q -> Q -> list Q -> list Q -> Prop :=
| nothing_left gone spent : assured T R allowance gone spent [] []
| by_a_phase gone spent orders l : orders <> [] -> let cut := phase_of T orders in
    assured T R allowance (cut ++ gone) (spent + paid (plan cut)) (skipn (length cut) orders) l ->
    assured T R allowance gone spent orders (stops (plan cut) ++ l)
| by_advice gone spent batch s later l : batch <> [] ->
    all (fun r => r <= s) batch -> all (fun r => s <= r) later ->
    let spent' := spent + 1 + total (map (fun r => s - r) batch) in
    spent' <= R * bound (rev batch ++ gone) s + allowance ->
    assured T R allowance (rev batch ++ gone) spent' later l ->
    assured T R allowance gone spent (batch ++ later) (s :: l).

Lemma ordered_split a b : ordered (a ++ b) -> ordered a /\ ordered b.
Proof.
  induction a as [|x rest IH]; simpl. { repeat constructor. auto. }
  intros [[? ?]%IH [? _]%Forall_app]%StronglySorted_inv. split; auto. now constructor.
Qed.

Lemma skipn_front (a b : list Q) : skipn (length a) (a ++ b) = b.
Proof. induction a; auto. Qed.

Lemma upto_upto t u l : t <= u -> upto t (upto u l) = upto t l.
Proof.
  intro. induction l as [|a rest IH]; simpl; auto.
  destruct (le_or_gt a u); simpl; destruct (le_or_gt a t); try congruence; lra.
Qed.

Section Proof.
  Variables T E R : Q.
  Hypotheses (E_range : 2 <= E) (long_window : E <= (3 # 2) * T) (R_from_E : E * R == E + 1).

  (* A phase is a front of the orders. It ends at a time y within its window, and it is good. *)
  Lemma phase_spec r rest : ordered (r :: rest) -> let cut := phase_of T (r :: rest) in
    exists y later, r :: rest = rev cut ++ later /\ skipn (length cut) (r :: rest) = later /\
    cut <> [] /\ between r cut y /\ y <= r + T /\ all (fun x => y <= x) later /\
    paid (plan cut) <= R * bound cut y.
  Proof.
    intro Sorted. unfold phase_of. cbn [hd]. set (seen := upto (r + T) (r :: rest)).
    destruct (upto_front (r + T) _ Sorted) as (unseen & Split & Unseen). fold seen in Split.
    assert (seen = r :: upto (r + T) rest) as Opens
      by (unfold seen; simpl; destruct (le_or_gt r (r + T)); auto; lra).
    assert (between r (rev seen) (r + T)) as Between.
    { apply between_rev; [apply (ordered_split _ unseen); now rewrite <- Split|lra|].
      intros x [Among ?%Qle_bool_iff]%filter_In. split; auto.
      destruct Among as [<-|]; [lra|now apply (ordered_cons _ _ Sorted)]. }
    destruct (best_cut (rev seen) (r + T)) as [cut y] eqn:Best. cbn [fst].
    destruct (best_cut_spec r (rev seen) ltac:(rewrite Opens; apply not_eq_sym, app_cons_not_nil)
      _ _ _ Between Best) as (Some & Within & newer & Parts & [Edge Newer]%between_spec).
    assert (r :: rest = rev cut ++ rev newer ++ unseen) as Whole
      by now rewrite app_assoc, <- rev_app_distr, <- Parts, rev_involutive.
    exists y, (rev newer ++ unseen). repeat split; auto.
    - rewrite Whole, <- (rev_length cut). apply skipn_front.
    - apply all_app. { now intros x ?%in_rev%Newer. }
      intros x Far%Unseen. destruct (le_or_gt x (r + T)); [easy|lra].
    - apply (best_cut_is_good E R E_range R_from_E r T (rev seen)); auto.
      rewrite Opens. simpl. now rewrite last_last.
  Qed.

  (* The guard's fact at the time t: what has been spent is within R times what any schedule pays
     for the orders that have gone, and in its deliveries before t. *)
  Definition paid_for allowance gone spent t := forall other, covers other gone ->
    spent + R * count (since t other) <= R * (count other + waits other gone) + allowance.

  (* The deliveries l serve the orders from t on, and keep the whole run within the ratio. *)
  Definition finishes allowance gone spent t orders l :=
    ordered l /\ all (fun s => t <= s) l /\ covers l orders /\
    forall all_stops other, ordered all_stops -> incl l all_stops ->
    covers other (orders ++ gone) ->
    spent + count l + waits all_stops orders <=
    R * (count other + waits other (orders ++ gone)) + allowance.

  (* One step: the orders `front` leave at the times `some`, for at most `price`. *)
  Lemma finishes_after allowance gone spent t front some price y later l :
    t <= y -> ordered some -> all (fun s => t <= s <= y) some -> covers some front ->
    (forall all_stops, ordered all_stops -> incl some all_stops ->
      count some + waits all_stops front <= price) ->
    finishes allowance (rev front ++ gone) (spent + price) y later l ->
    finishes allowance gone spent t (front ++ later) (some ++ l).
  Proof.
    intros Span Sorted Within Served Price (Rest & After & Covered & Cost).
    split. { apply (ordered_app _ _ y); auto. weaken Within. }
    split. { apply all_app; [weaken Within|weaken After]. }
    split. { intros r [(s & ? & ?)%Served|(s & ? & ?)%Covered]%in_app_or; eauto using in_or_app. }
    intros all_stops other Ordered [HasSome HasRest]%incl_app_inv Other.
    specialize (Price _ Ordered HasSome). specialize (Cost _ other Ordered HasRest).
    rewrite !waits_app, waits_rev in Cost. rewrite count_app, !waits_app.
    lapply Cost. { lra. }
    intros r Hr. apply Other. rewrite !in_app_iff, <- ?in_rev in *. tauto.
  Qed.

  Lemma assured_finishes allowance start gone spent orders l :
    assured T R allowance gone spent orders l -> forall t, ordered orders ->
    all (fun r => t <= r) orders -> between start gone t -> paid_for allowance gone spent t ->
    finishes allowance gone spent t orders l.
  Proof.
    know (R_above_one E R E_range R_from_E).
    induction 1 as [gone spent|gone spent orders l Some cut _ IH|
      gone spent batch s later l Some Released Later spent' Afford _ IH];
      intros t Sorted After Gone Paid.
    - split; [constructor|]. do 2 (split; [easy|]).
      intros all_stops other _ _ ?%Paid. know (count_nonneg (since t other)).
      nonneg_product R (count (since t other)). change (count []) with 0.
      change (waits _ []) with 0. cbn [app]. lra.
    - destruct orders as [|r rest]. { easy. }
      destruct (phase_spec r rest Sorted)
        as (y & later & Split & Skip & _ & Cut & _ & Later & Good).
      fold cut in Split, Skip, Cut, Good. clearbody cut. rewrite Skip in IH.
      apply (between_wider t r cut y y (After r (or_introl eq_refl)) !) in Cut.
      rewrite Split in *. destruct (between_spec _ _ _ Cut) as [Span Each].
      destruct (ways_are_honest _ _ _ _ Cut (or_introl eq_refl)) as (Stops & Among & _ & Cost).
      apply (finishes_after _ _ _ _ _ _ (paid (plan cut)) y); auto.
      { now intros s ?%Among%Each. }
      { intros x ?%in_rev. now apply (plan_covers _ _ _ Cut). }
      { intros all_stops Ordered Has. specialize (Cost _ Ordered Has).
        rewrite plan_holds_nothing in Cost. change (waits _ []) with 0 in Cost.
        rewrite waits_rev. lra. }
      rewrite rev_involutive. apply IH; auto.
      { apply (ordered_split _ _ Sorted). }
      { now apply (between_app _ t). }
      intros other Other. know (Paid other ltac:(intros x ?; apply Other, in_or_app; auto)).
      know (every_schedule_pays_the_bound other t cut
        ltac:(intros x ?; apply Other, in_or_app; auto) y Cut).
      nonneg_product R
        (count (since t other) + waits other cut - count (since y other) - bound cut y).
      rewrite waits_app. lra.
    - destruct (ordered_split _ _ Sorted) as [Batch Rest].
      assert (all (fun r => t <= r <= s) batch) as Each by (split; auto using in_or_app).
      assert (t <= s)
        by (destruct batch as [|r]; [easy|destruct (Each r (or_introl eq_refl)); lra]).
      assert (between start (rev batch ++ gone) s) as Past
        by (apply (between_app _ t); auto using between_rev).
      assert (finishes allowance (rev batch ++ gone) spent' s later l) as (? & ? & ? & Cost).
      { apply IH; auto. intros other Other. know (since_fewer start other).
        know (every_schedule_pays_the_bound other start _ Other s Past).
        set (past := rev batch ++ gone) in *.
        nonneg_product R (count other + waits other past - count (since s other) - bound past s).
        lra. }
      apply (finishes_after _ _ _ _ _ [s] (1 + total (map (fun r => s - r) batch)) s); auto.
      { repeat constructor. }
      { intros x [<-|[]]. lra. }
      { intros r ?. exists s. auto using in_eq. }
      { intros all_stops Ordered [Has _]%incl_cons_inv.
        know (waits_at_most _ s batch Ordered Has Released). change (count [s]) with 1. lra. }
      repeat split; auto. intros all_stops other Ordered Has Other.
      know (Cost _ _ Ordered Has Other). unfold spent' in *. lra.
  Qed.

  Theorem assured_competitive allowance orders l : 0 <= allowance -> ordered orders ->
    assured T R allowance [] 0 orders l -> serves l orders /\
    forall other, serves other orders -> cost orders l <= R * cost orders other + allowance.
  Proof.
    intros Allowed Sorted Run. know (R_above_one E R E_range R_from_E). set (t := hd 0 orders).
    destruct (assured_finishes _ t _ _ _ _ Run t Sorted) as (Ordered & _ & Covered & Cost).
    { destruct orders as [|r rest]; [easy|]. intros x [<-|]; [apply Qle_refl|].
      now apply (ordered_cons _ _ Sorted). }
    { simpl. lra. }
    { intros other _. know (since_fewer t other). change (waits _ []) with 0.
      nonneg_product R (count other - count (since t other)). lra. }
    split. { now split. }
    intros other [_ Other]. rewrite app_nil_r in Cost.
    know (Cost l other Ordered (incl_refl _) Other).
    unfold cost, count, waits in *. lra.
  Qed.

  Lemma after_a_phase r rest : ordered (r :: rest) ->
    let later := skipn (length (phase_of T (r :: rest))) (r :: rest) in
    ordered later /\ (length later <= length rest)%nat /\ all (fun x => r <= x) later.
  Proof.
    intro Sorted. destruct (phase_spec r rest Sorted)
      as (y & later & Split & -> & Some & [? _]%between_spec & _ & Later & _).
    split. { rewrite Split in Sorted. apply (ordered_split _ _ Sorted). }
    split; [|weaken Later]. apply (f_equal (@length Q)) in Split.
    rewrite app_length, rev_length in Split. destruct (phase_of T _); [easy|simpl in Split; lia].
  Qed.

  (* Whatever the advice has been, phases can serve the rest. *)
  Theorem phases_can_finish allowance fuel : forall gone spent orders, ordered orders ->
    (length orders <= fuel)%nat ->
    assured T R allowance gone spent orders (phases_with fuel T orders).
  Proof.
    induction fuel as [|less IH]; intros gone spent [|r rest] Sorted Enough; try constructor.
    { simpl in Enough. lia. }
    { easy. }
    destruct (after_a_phase r rest Sorted) as (? & ? & _). apply IH; auto. simpl in Enough. lia.
  Qed.

  Lemma phases_not_before fuel : forall orders t, ordered orders -> all (fun r => t <= r) orders ->
    all (fun s => t <= s) (phases_with fuel T orders).
  Proof.
    induction fuel as [|less IH]; intros [|r rest] t Sorted After; try easy.
    destruct (phase_spec r rest Sorted) as (y & _ & _ & _ & _ & Cut & _).
    destruct (after_a_phase r rest Sorted) as (Rest & _ & Later).
    specialize (After r (or_introl eq_refl)). simpl in After.
    apply all_app; [|apply IH; auto; weaken Later].
    destruct (ways_are_honest _ _ _ _ Cut (or_introl eq_refl)) as (_ & Among & _).
    intros s ?%Among%(between_spec _ _ _ Cut). lra.
  Qed.

  Lemma ordered_upto t l : ordered l -> ordered (upto t l).
  Proof.
    intro Sorted. destruct (upto_front t l Sorted) as (rest & Split & _).
    rewrite Split in Sorted. apply (ordered_split _ _ Sorted).
  Qed.

  (* A phase that opens by t reads nothing beyond t + T, and a later one delivers nothing by t. *)
  Lemma phases_are_blind t fuel : forall fuel' orders, ordered orders ->
    (length orders <= fuel)%nat ->
    (length (upto (t + T) orders) <= fuel')%nat ->
    upto t (phases_with fuel T orders) = upto t (phases_with fuel' T (upto (t + T) orders)).
  Proof.
    induction fuel as [|less IH]; intros fuel' [|r rest] Sorted Enough Enough';
      try (now destruct fuel').
    destruct (le_or_gt r t) as [Opens|Unseen].
    2: { assert (all (fun x => r <= x) (r :: rest)) as After
           by (intros x [<-|]; [lra|now apply (ordered_cons _ _ Sorted)]).
         rewrite !(upto_nothing t r (phases_with _ _ _)); auto using phases_not_before.
         apply phases_not_before; auto using ordered_upto. intros x [? _]%filter_In. auto. }
    destruct (phase_spec r rest Sorted) as (y & later & Split & Skip & _ & Cut & Edge & _).
    destruct (after_a_phase r rest Sorted) as (Rest & Shorter & _).
    assert (upto (t + T) (r :: rest) = r :: upto (t + T) rest) as Seen
      by (simpl; destruct (le_or_gt r (t + T)); auto; lra).
    assert (phase_of T (r :: upto (t + T) rest) = phase_of T (r :: rest)) as Same
      by (unfold phase_of; cbn [hd]; now rewrite <- Seen, upto_upto by lra).
    destruct (after_a_phase r (upto (t + T) rest)) as (_ & Shorter' & _).
    { rewrite <- Seen. now apply ordered_upto. }
    rewrite Seen in *. destruct fuel' as [|less']. { easy. }
    cbn [phases_with]. rewrite Same, Skip in *. set (cut := phase_of T (r :: rest)) in *.
    assert (skipn (length cut) (r :: upto (t + T) rest) = upto (t + T) later) as Skip'.
    { rewrite <- Seen, Split. unfold upto. rewrite filter_app, filter_all.
      { rewrite <- (rev_length cut). apply skipn_front. }
      intros x ?%in_rev%(between_spec _ _ _ Cut). apply Qle_bool_iff. lra. }
    rewrite Skip' in *. unfold upto at 1 2. rewrite !filter_app. f_equal.
    apply IH; auto; simpl in Enough, Enough'; lia.
  Qed.

  Theorem phases_achieve : achieves T R (phases T).
  Proof.
    split.
    - intros A B t SortedA SortedB Same. unfold phases.
      rewrite (phases_are_blind t _ _ A SortedA (le_n _) (le_n _)), Same.
      symmetry. now apply phases_are_blind.
    - intros orders Sorted. apply assured_competitive; auto; [lra|now apply phases_can_finish].
  Qed.
End Proof.
