(* `cutoff` has the ratio 2 under opening hours, a capacity and promises. This follows
   docs/theory/proof-cutoff.md. *)
Require Export Basics DockStatement.

(* The rule. It is apart from the record `dock`, so that the extracted code needs no proofs. *)
Section Rule.
  Variables (room : Q) (opens closes : Q -> Q).

  Definition size (pending : list order) := total (map (fun _ => 1) pending).
  Definition weight pending := total (map load pending).

  (* When the delay of the pending orders reaches 1, or one of them has to leave. *)
  Definition limit pending :=
    fold_right lesser (Qred ((1 + total (map release pending)) / size pending))
      (map latest pending).

  (* When the pending orders leave if no more come. The last of them came at `newest`. *)
  Definition departure pending newest :=
    if Qle_bool room (weight pending) then opens newest
    else greater (opens newest) (closes (limit pending)).

  Fixpoint cutoff_from pending newest (later : list order) : list vehicle :=
    let t := departure pending newest in
    match later with
    | [] => [(pending, t)]
    | o :: rest =>
      if Qle_bool (release o) t then
        if Qle_bool (weight pending + load o) room
        then cutoff_from (pending ++ [o]) (release o) rest
        else (pending, opens (release o)) :: cutoff_from [o] (release o) rest
      else (pending, t) :: cutoff_from [o] (release o) rest
    end.

  Definition cutoff_rule orders :=
    match orders with [] => [] | o :: rest => cutoff_from [o] (release o) rest end.
End Rule.

Definition cutoff d := cutoff_rule (capacity d) (next_open d) (last_open d).

Lemma sum_app (f : order -> Q) a b : total (map f (a ++ b)) == total (map f a) + total (map f b).
Proof. induction a; simpl; lra. Qed.

Lemma sum_le (f g : order -> Q) l : (forall o, In o l -> f o <= g o) ->
  total (map f l) <= total (map g l).
Proof.
  induction l as [|o rest IH]; intro Each; simpl in *. { lra. }
  assert (f o <= g o) by auto. assert (total (map f rest) <= total (map g rest)) by auto. lra.
Qed.

Lemma sum_nonneg (f : order -> Q) l : (forall o, In o l -> 0 <= f o) -> 0 <= total (map f l).
Proof.
  induction l as [|o rest IH]; intro Each; simpl in *. { lra. }
  assert (0 <= f o) by auto. assert (0 <= total (map f rest)) by auto. lra.
Qed.

Lemma delay_rises pending s t : s <= t -> delay pending s <= delay pending t.
Proof. intro. apply sum_le. intros. lra. Qed.

Lemma delay_is_linear pending t : delay pending t == size pending * t - total (map release pending).
Proof. unfold delay, size. induction pending; simpl; lra. Qed.

Lemma delay_reaches_one pending : pending <> [] ->
  delay pending (Qred ((1 + total (map release pending)) / size pending)) == 1.
Proof.
  intro Some. rewrite delay_is_linear, Qred_correct. field.
  destruct pending as [|o rest]. { easy. }
  know (sum_nonneg (fun _ => 1) rest ltac:(easy)). unfold size. simpl. lra.
Qed.

Lemma below_least t first l : t <= fold_right lesser first l <->
  t <= first /\ forall x, In x l -> t <= x.
Proof.
  induction l as [|a rest IH]; simpl. { easy. }
  assert (forall b, t <= lesser a b <-> t <= a /\ t <= b) as -> by (intro; split_min_max; lra).
  rewrite IH. intuition (subst; auto).
Qed.

Lemma within_limit pending t : pending <> [] -> t <= limit pending ->
  delay pending t <= 1 /\ forall o, In o pending -> t <= latest o.
Proof.
  intros Some [Early InTime]%below_least. split; auto using in_map.
  rewrite <- (delay_reaches_one pending Some). now apply delay_rises.
Qed.

Lemma beyond_limit pending t : pending <> [] -> limit pending < t ->
  (forall o, In o pending -> t <= latest o) -> 1 <= delay pending t.
Proof.
  intros Some Late InTime. rewrite <- (delay_reaches_one pending Some).
  apply delay_rises, Qnot_lt_le. intro. apply (Qlt_not_le _ _ Late), below_least.
  split. { lra. }
  intros x (o & <- & ?)%in_map_iff. auto.
Qed.

Section Proof.
  Variable d : dock.
  Local Notation leaves := (departure (capacity d) (next_open d) (last_open d)).
  Local Notation run := (cutoff_from (capacity d) (next_open d) (last_open d)).

  (* The delay that no schedule avoids, because the dock is closed. *)
  Definition unavoidable l := total (map (fun o => next_open d (release o) - release o) l).

  Lemma unavoidable_nonneg l : 0 <= unavoidable l.
  Proof.
    apply sum_nonneg. intros o _. destruct (next_open_spec d (release o)) as (_ & ? & _). lra.
  Qed.

  Lemma unavoidable_is_paid l t : allowed d l t -> unavoidable l <= delay l t.
  Proof.
    intros (Open & Between & _). apply sum_le. intros o [Released _]%Between.
    destruct (next_open_spec d (release o)) as (_ & _ & First). know (First t Open Released). lra.
  Qed.

  (* A batch of `cutoff` keeps the rules, and has at most 1 of delay that could be avoided. *)
  Definition cheap pending t := allowed d pending t /\ delay pending t <= 1 + unavoidable pending.

  (* The pending orders would be such a batch at the first chance after the last of them. *)
  Definition sound pending newest := pending <> [] /\
    (forall o, In o pending -> release o <= newest) /\ cheap pending (next_open d newest).

  Lemma departure_cases pending newest : leaves pending newest = next_open d newest \/
    leaves pending newest = last_open d (limit pending) /\
    next_open d newest <= last_open d (limit pending).
  Proof.
    unfold departure, greater. destruct (Qle_bool (capacity d) _); auto.
    destruct (le_or_gt (next_open d newest) (last_open d (limit pending))); auto.
  Qed.

  Lemma departure_not_before pending newest : newest <= leaves pending newest.
  Proof.
    destruct (next_open_spec d newest) as (_ & ? & _).
    destruct (departure_cases pending newest) as [->|[-> ?]]; lra.
  Qed.

  Lemma departure_is_cheap pending newest : sound pending newest ->
    cheap pending (leaves pending newest).
  Proof.
    intros (Some & _ & Cheap). destruct (departure_cases pending newest) as [->|[-> Later]]; auto.
    destruct Cheap as [(_ & Between & Fits) _].
    destruct (last_open_spec d (limit pending)) as (Open & Within & _).
    destruct (within_limit pending _ Some Within) as [Delay InTime].
    know (unavoidable_nonneg pending). split; [|lra].
    split; auto. split; auto. intros o Ho. know (Between o Ho). know (InTime o Ho). lra.
  Qed.

  (* They may also leave at the first chance after an order that comes before their departure. *)
  Lemma sooner_is_cheap pending newest r : sound pending newest ->
    newest <= r <= leaves pending newest -> cheap pending (next_open d r).
  Proof.
    intros Sound Span. destruct (departure_is_cheap _ _ Sound) as [(Open & Between & Fits) Delay].
    destruct Sound as (_ & Released & _), (next_open_spec d r) as (Opens & After & First).
    specialize (First _ Open !). know (delay_rises pending _ _ First). split; [|lra].
    split; auto. split; auto. intros o Ho. know (Between o Ho). know (Released o Ho). lra.
  Qed.

  Lemma proper_cons o rest : proper d (o :: rest) -> proper d rest /\ 0 < load o /\
    sound [o] (release o) /\ forall x, In x rest -> release o <= release x.
  Proof.
    intros [[Sorted Later]%StronglySorted_inv Each].
    destruct (Each o (or_introl eq_refl)), (next_open_spec d (release o)) as (Open & After & _).
    split. { split; auto using in_cons. }
    split; auto. split; [|now apply Forall_forall].
    split. { easy. }
    split. { intros x [<-|[]]. lra. }
    split; [|unfold delay, unavoidable; simpl; lra].
    split; auto. split; auto. now intros x [<-|[]].
  Qed.

  Lemma joined_is_sound pending newest o : sound pending newest -> sound [o] (release o) ->
    newest <= release o <= leaves pending newest -> weight pending + load o <= capacity d ->
    sound (pending ++ [o]) (release o).
  Proof.
    intros Sound (_ & _ & (_ & Own & _) & _) Span Fits.
    destruct (sooner_is_cheap _ _ _ Sound Span) as [(Open & Between & _) Delay].
    destruct Sound as (_ & Released & _).
    split. { now destruct pending. }
    split. { intros x [Hx%Released|[<-|[]]]%in_app_or; lra. }
    split; [|unfold delay, unavoidable in *; rewrite !sum_app; simpl; lra].
    split; auto. split. { intros x [|]%in_app_or; auto. }
    left. rewrite sum_app. unfold weight in Fits. simpl. lra.
  Qed.

  (* What holds between two orders. *)
  Definition state pending newest later := sound pending newest /\ proper d later /\
    forall o, In o later -> newest <= release o.

  Lemma first_state o rest : proper d (o :: rest) -> state [o] (release o) rest.
  Proof. intros (? & _ & ? & ?)%proper_cons. now split. Qed.

  (* The next order joins the batch, or the batch leaves. Then the two would not fit in a vehicle,
     or the order comes after the last chance within the batch's limit. *)
  Lemma one_step pending newest o rest : state pending newest (o :: rest) ->
    state (pending ++ [o]) (release o) rest /\
    run pending newest (o :: rest) = run (pending ++ [o]) (release o) rest \/
    exists t, cheap pending t /\
    run pending newest (o :: rest) = (pending, t) :: run [o] (release o) rest /\
    (capacity d < weight pending + load o \/ last_open d (limit pending) <= t < release o).
  Proof.
    intros (Sound & (Proper & Load & Alone & Later)%proper_cons & Newest).
    specialize (Newest o (or_introl eq_refl)). cbn [cutoff_from].
    destruct (le_or_gt (release o) (leaves pending newest)) as [|Missed].
    - destruct (le_or_gt (weight pending + load o) (capacity d)).
      { left. split; auto. split; auto. apply (joined_is_sound _ newest); auto. }
      right. exists (next_open d (release o)). split; auto. apply (sooner_is_cheap _ newest); auto.
    - right. exists (leaves pending newest). split; auto using departure_is_cheap. split; auto.
      revert Missed. unfold departure. destruct (le_or_gt (capacity d) (weight pending)). { lra. }
      split_min_max; lra.
  Qed.

  Lemma run_keeps_the_rules later : forall pending newest, state pending newest later ->
    keeps_the_rules d (run pending newest later) (pending ++ later).
  Proof.
    induction later as [|o rest IH]; intros pending newest State.
    { split; auto. repeat (constructor; try apply departure_is_cheap, State). }
    destruct (one_step _ _ _ _ State) as [[Joined ->]|(t & [Allowed _] & -> & _)].
    { specialize (IH _ _ Joined). now rewrite <- app_assoc in IH. }
    destruct (IH [o] (release o)) as [Same Each]. { apply first_state, State. }
    split; auto. cbn [flat_map fst]. now rewrite Same.
  Qed.

  Lemma allowed_tail a b t : (forall o, In o a -> 0 < load o) -> allowed d (a ++ b) t ->
    allowed d b t.
  Proof.
    intros Loads (Open & Between & Fits). split; auto. split; auto using in_or_app.
    rewrite sum_app, app_length in Fits.
    know (sum_nonneg load a ltac:(intros o ?%Loads; lra)). destruct Fits; [left; lra|right; lia].
  Qed.

  (* If another schedule takes the whole batch together with the next order, the batch has waited
     so long there that its delay pays for half of it. *)
  Lemma held_batch_pays pending o more t s : pending <> [] ->
    (forall x, In x more -> 0 < load x) -> allowed d (pending ++ o :: more) s ->
    capacity d < weight pending + load o \/ last_open d (limit pending) <= t < release o ->
    1 + delay pending t <= 2 * delay pending s.
  Proof.
    intros Some Loads (Open & Between & Fits) [Heavy|Missed].
    - rewrite sum_app, app_length in Fits. unfold weight in Heavy. simpl in Fits.
      know (sum_nonneg load more ltac:(intros x ?%Loads; lra)).
      destruct Fits; [lra|destruct pending; [easy|simpl in *; lia]].
    - destruct (Between o (in_elt _ _ _)), (last_open_spec d (limit pending)) as (_ & _ & Last).
      know (delay_rises pending t s !). enough (1 <= delay pending s) by lra.
      apply beyond_limit; auto. { apply Qnot_le_lt. intros ?%Last; auto. lra. }
      intros x Hx. apply Between, in_or_app. auto.
  Qed.

  Lemma bill_cons aboard t rest : bill ((aboard, t) :: rest) = 1 + delay aboard t + bill rest.
  Proof. reflexivity. Qed.

  (* The batch that is pending has been given a delivery of the other schedule. *)
  Definition pays_for later rest_of_bill := forall pending newest, state pending newest later ->
    bill (run pending newest later) <= 2 * (1 + unavoidable pending + rest_of_bill).

  (* The other schedule's present vehicle leaves at s, and has yet to take the orders `aboard`.
     Either it holds all the pending orders too, or they have been given an earlier delivery. *)
  Lemma along_a_vehicle later rest_of_bill s : pays_for later rest_of_bill ->
    forall aboard, allowed d aboard s -> forall pending newest,
    state pending newest (aboard ++ later) ->
    let own := bill (run pending newest (aboard ++ later)) in
    (allowed d (pending ++ aboard) s ->
      own <= 2 * (1 + delay (pending ++ aboard) s + rest_of_bill)) /\
    own <= 2 * (1 + unavoidable pending + (1 + delay aboard s + rest_of_bill)).
  Proof.
    intro Pays. induction aboard as [|o more IH]; intros Allowed pending newest State; cbn [app].
    { rewrite app_nil_r. know (Pays _ _ State). change (delay [] s) with 0.
      split; [intros ?%unavoidable_is_paid|]; lra. }
    assert (forall x, In x (o :: more) -> 0 < load x) as Loads
      by (intros; apply State, in_or_app; auto).
    specialize (IH (allowed_tail [o] more s ltac:(intros x [<-|[]]; auto using in_eq) Allowed)).
    destruct (one_step _ _ o (more ++ later) State) as [[Joined ->]|(t & [_ Cheap] & -> & Why)].
    - destruct (IH _ _ Joined) as [Together Given]. rewrite <- app_assoc in Together.
      split; auto. destruct Allowed as (Open & Between & _), (Between o (or_introl eq_refl)).
      destruct (next_open_spec d (release o)) as (_ & _ & First). know (First s Open !).
      unfold unavoidable, delay in *. rewrite sum_app in Given. simpl in *. lra.
    - destruct (IH [o] (release o)) as [Rest _]. { apply first_state, State. }
      specialize (Rest Allowed). cbn [app] in Rest. know (unavoidable_nonneg pending).
      rewrite bill_cons. split; [intro Together|lra].
      know (held_batch_pays pending o more t s ltac:(apply State)
        ltac:(auto using in_cons) Together Why).
      unfold delay in *. rewrite sum_app. lra.
  Qed.

  Lemma along_a_schedule other : Forall (fun v => allowed d (fst v) (snd v)) other ->
    pays_for (flat_map fst other) (bill other).
  Proof.
    induction 1 as [|[aboard s] rest Allowed _ IH]; intros pending newest State.
    { destruct (departure_is_cheap pending newest) as [_ ?]. { apply State. }
      know (unavoidable_nonneg pending). unfold bill. simpl. lra. }
    now apply (along_a_vehicle _ _ s IH aboard).
  Qed.

  Lemma cutoff_competitive other : Forall (fun v => allowed d (fst v) (snd v)) other ->
    proper d (flat_map fst other) -> bill (cutoff d (flat_map fst other)) <= 2 * bill other.
  Proof.
    induction 1 as [|[[|o more] s] rest Allowed Rest IH]; intro Proper. { easy. }
    { rewrite bill_cons. change (delay [] s) with 0. specialize (IH Proper). simpl. lra. }
    assert (allowed d more s) as Tail.
    { apply (allowed_tail [o]); auto. intros x [<-|[]]. apply Proper. now left. }
    apply (along_a_vehicle _ _ s (along_a_schedule rest Rest) more Tail [o]); auto.
    now apply first_state.
  Qed.

  (* The policy sees nothing ahead. *)
  Lemma nothing_sent t later : forall pending newest, t < newest ->
    (forall o, In o later -> t < release o) -> sent_by t (run pending newest later) = [].
  Proof.
    induction later as [|o rest IH]; intros pending newest Early Later; simpl;
      know (departure_not_before pending newest).
    { destruct (le_or_gt (leaves pending newest) t); auto; lra. }
    know (Later o (or_introl eq_refl)). destruct (next_open_spec d (release o)) as (_ & ? & _).
    destruct (Qle_bool (release o) _); [destruct (Qle_bool (_ + _) _)|]; simpl;
      rewrite IH by auto using in_cons; auto.
    { destruct (le_or_gt (next_open d (release o)) t); auto; lra. }
    destruct (le_or_gt (leaves pending newest) t); auto; lra.
  Qed.

  Lemma all_unseen t o rest : proper d (o :: rest) -> t < release o -> released_by t rest = [] /\
    forall pending, sent_by t (run pending (release o) rest) = [].
  Proof.
    intros (_ & _ & _ & Later)%proper_cons Unseen.
    split; [|intro; apply nothing_sent; auto; intros x ?%Later; lra].
    induction rest as [|x more IH]; simpl; auto. know (Later x (or_introl eq_refl)).
    destruct (le_or_gt (release x) t); auto using in_cons; lra.
  Qed.

  Lemma run_is_blind t later : proper d later -> forall pending newest,
    sent_by t (run pending newest later) = sent_by t (run pending newest (released_by t later)).
  Proof.
    induction later as [|o rest IH]; intros Proper pending newest; auto.
    specialize (IH ltac:(apply (proper_cons _ _ Proper))). cbn [released_by filter].
    destruct (le_or_gt (release o) t) as [|Unseen].
    { simpl. destruct (Qle_bool (release o) _); [destruct (Qle_bool (_ + _) _)|]; simpl;
        now rewrite IH. }
    destruct (all_unseen _ _ _ Proper Unseen) as [None Nothing].
    destruct (next_open_spec d (release o)) as (_ & ? & _). rewrite None.
    simpl. destruct (le_or_gt (release o) (leaves pending newest)); [|simpl; now rewrite Nothing].
    destruct (le_or_gt (leaves pending newest) t). { lra. }
    destruct (Qle_bool (_ + _) _); simpl; rewrite Nothing; auto.
    destruct (le_or_gt (next_open d (release o)) t); auto; lra.
  Qed.

  Theorem cutoff_achieves : achieves_at d 2 (cutoff d).
  Proof.
    intros orders Proper. split; [|split].
    - destruct orders as [|o rest]. { repeat constructor. }
      now apply (run_keeps_the_rules rest [o]), first_state.
    - intro t. destruct orders as [|o rest]; auto. simpl.
      destruct (le_or_gt (release o) t) as [|Unseen].
      { apply run_is_blind, (proper_cons _ _ Proper). }
      destruct (all_unseen _ _ _ Proper Unseen) as [-> ->]. reflexivity.
    - intros other [<- Each]. now apply cutoff_competitive.
  Qed.
End Proof.
