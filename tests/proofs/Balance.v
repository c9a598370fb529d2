(* `balance` leaves when the delay of the pending orders reaches 1, and has the ratio 2. Each of its
   batches costs 2, and any other schedule pays at least 1 for that batch. *)
Require Export Adversary.

(* The n pending orders have a delay of 1 at `alarm`. One more at r brings that time forward. *)
Definition next_alarm n alarm r := Qred ((n * alarm + r) / (n + 1)).

Fixpoint balance_from (n alarm : Q) (later : list Q) : list Q :=
  match later with
  | [] => [alarm]
  | r :: rest => if Qle_bool r alarm then balance_from (n + 1) (next_alarm n alarm r) rest
    else alarm :: balance_from 1 (r + 1) rest
  end.

Definition balance : policy :=
  fun orders => match orders with [] => [] | r :: rest => balance_from 1 (r + 1) rest end.

Lemma next_alarm_spec n alarm r : 1 <= n -> r <= alarm -> r <= next_alarm n alarm r /\
  (n + 1) * next_alarm n alarm r == n * alarm + r.
Proof.
  intros Hn Hr.
  assert ((n + 1) * next_alarm n alarm r == n * alarm + r) as Mean
    by (unfold next_alarm; rewrite Qred_correct; field; lra).
  split; [nra|exact Mean].
Qed.

Lemma ordered_cons r rest : ordered (r :: rest) -> ordered rest /\ all (fun x => r <= x) rest.
Proof.
  intro Sorted. inversion_clear Sorted as [|? ? Rest Later].
  split; auto. unfold all. now apply Forall_forall.
Qed.

Lemma balance_not_before later : forall n alarm lo, 1 <= n -> lo <= alarm ->
  all (fun x => lo <= x) later -> all (fun x => lo <= x) (balance_from n alarm later).
Proof.
  induction later as [|r rest IH]; intros n alarm lo Hn Ha Later; simpl. { now intros x [<-|[]]. }
  assert (lo <= r) as First by (apply Later; now left).
  assert (all (fun x => lo <= x) rest) as Rest by (intros x ?; apply Later; now right).
  destruct (le_or_gt r alarm) as [Joins|].
  { destruct (next_alarm_spec n alarm r Hn Joins).
    apply IH; auto; lra. }
  intros x [<-|Tail]; auto. revert x Tail.
  apply IH; auto; lra.
Qed.

Lemma balance_ordered later : forall n alarm, 1 <= n -> ordered later ->
  ordered (balance_from n alarm later).
Proof.
  induction later as [|r rest IH]; intros n alarm Hn Sorted; simpl. { repeat constructor. }
  destruct (ordered_cons _ _ Sorted) as [Rest Later].
  destruct (le_or_gt r alarm). { apply IH; auto; lra. }
  constructor. { apply IH; auto; lra. }
  apply Forall_forall, balance_not_before; try lra. weaken Later.
Qed.

Lemma upto_nothing t lo l : t < lo -> all (fun x => lo <= x) l -> upto t l = [].
Proof.
  intros Early Later. apply filter_none. intros x Hx.
  specialize (Later x Hx). simpl in Later.
  destruct (le_or_gt x t); auto; lra.
Qed.

(* The deliveries up to t depend only on the orders up to t. *)
Lemma balance_blind t later : forall n alarm, 1 <= n -> ordered later ->
  upto t (balance_from n alarm later) = upto t (balance_from n alarm (upto t later)).
Proof.
  induction later as [|r rest IH]; intros n alarm Hn Sorted; auto.
  destruct (ordered_cons _ _ Sorted) as [Rest Later]. simpl.
  destruct (le_or_gt r t) as [|Unseen].
  - simpl. destruct (le_or_gt r alarm). { apply IH; auto; lra. }
    simpl. now rewrite IH by (auto; lra).
  - rewrite (upto_nothing t r rest Unseen Later). simpl.
    destruct (le_or_gt r alarm) as [Joins|].
    { destruct (next_alarm_spec n alarm r Hn Joins).
      destruct (le_or_gt alarm t). { lra. }
      apply (upto_nothing t r); auto. apply balance_not_before; auto; lra. }
    simpl. rewrite (upto_nothing t r); auto.
    apply balance_not_before; auto; lra.
Qed.

Theorem balance_online : online 0 balance.
Proof.
  assert (forall t l, ordered l -> upto t (balance l) = upto t (balance (upto (t + 0) l))) as Blind.
  { intros t l Sorted.
    replace (upto (t + 0) l) with (upto t l)
      by (apply filter_ext; intro x; destruct (le_or_gt x t), (le_or_gt x (t + 0)); auto; lra).
    destruct l as [|r rest]; auto. destruct (ordered_cons _ _ Sorted) as [Rest Later]. simpl.
    destruct (le_or_gt r t) as [|Unseen].
    { apply balance_blind; auto; lra. }
    rewrite (upto_nothing t r rest Unseen Later).
    apply (upto_nothing t r); auto. apply balance_not_before; auto; lra. }
  intros A B t SortedA SortedB Same. now rewrite (Blind t A), (Blind t B), Same.
Qed.

(* The deliveries from the time t on. *)
Definition since t (l : list Q) := filter (Qle_bool t) l.
Definition covers (deliveries orders : list Q) := forall r, In r orders ->
  exists s, In s deliveries /\ r <= s.

(* Either a schedule delivers between t and u, or it does not. *)
Lemma since_cases t u other : t <= u -> count (since u other) <= count (since t other) /\
  (count (since u other) + 1 <= count (since t other) \/ all (fun s => s < t \/ u <= s) other).
Proof.
  intro. induction other as [|s rest [Fewer Cases]]; simpl.
  { split. { lra. }
    now right. }
  destruct (le_or_gt t s), (le_or_gt u s); rewrite ?count_cons; (split; [lra|]); try (left; lra).
  { destruct Cases as [|Outside]; [left; lra|right]. intros x [<-|Hx]; auto. }
  destruct Cases as [|Outside]; [left; lra|right]. intros x [<-|Hx]; auto.
Qed.

Lemma waits_at_least other pending alarm : all (fun r => alarm - r <= wait other r) pending ->
  count pending * alarm - total pending <= waits other pending.
Proof.
  induction pending as [|r rest IH]; intro Each.
  { unfold count, waits; simpl; lra. }
  assert (alarm - r <= wait other r) by (apply Each; now left).
  specialize (IH ltac:(intros x ?; apply Each; now right)).
  rewrite count_cons. unfold waits, total in *. cbn [map fold_right]. lra.
Qed.

Lemma waits_for_alarm alarm rest pending : all (fun r => r <= alarm) pending ->
  waits (alarm :: rest) pending == count pending * alarm - total pending.
Proof.
  induction pending as [|r others IH]; intro Each.
  { unfold count, waits; simpl; lra. }
  assert (r <= alarm) by (apply Each; now left).
  specialize (IH ltac:(intros x ?; apply Each; now right)).
  rewrite count_cons. unfold waits, total in *. cbn [map fold_right]. simpl (wait _ r).
  destruct (le_or_gt r alarm); lra.
Qed.

(* For one batch, any schedule either delivers while it is pending, or lets it wait as long. *)
Lemma any_schedule_pays other pending t alarm u : t <= alarm <= u ->
  all (fun r => t <= r) pending -> covers other pending -> count pending * alarm - total pending
  == 1 -> count (since u other) + 1 <= count (since t other) + waits other pending.
Proof.
  intros Span After Covered Delay. know (waits_nonneg other pending).
  destruct (since_cases t u other !) as [Fewer [|Outside]]. { lra. }
  enough (count pending * alarm - total pending <= waits other pending) by lra.
  apply waits_at_least. intros r Hr.
  destruct (first_delivery other r (Covered r Hr)) as (s & Hs & ? & ->).
  specialize (After r Hr). specialize (Outside s Hs). simpl in *. lra.
Qed.

(* Batch by batch: the delay of `balance` equals its deliveries, and any schedule pays as much as
   those. *)
Lemma balance_batches later : forall n alarm pending t, ordered later -> 1 <= n ->
  count pending == n -> n * alarm - total pending == 1 -> t <= alarm ->
  all (fun r => t <= r <= alarm) pending ->
  all (fun x => t <= x /\ all (fun r => r <= x) pending) later -> let own :=
  balance_from n alarm later in covers own (pending ++ later) /\ waits own (pending ++ later)
  == count own /\ forall other, covers other (pending ++ later) ->
  count own <= count (since t other) + waits other (pending ++ later).
Proof.
  induction later as [|r rest IH];
    intros n alarm pending t Sorted Hn Size Delay Start Pending Later; simpl.
  - rewrite app_nil_r. change (count [alarm]) with 1.
    split.
    { intros r Hr. exists alarm. split. { now left. }
      now apply Pending. }
    split.
    { rewrite waits_for_alarm, Size by weaken Pending. exact Delay. }
    intros other Covered. know (count_nonneg (since alarm other)).
    know (any_schedule_pays other pending t alarm alarm ! ltac:(weaken Pending) Covered
      ltac:(now rewrite Size)).
    lra.
  - destruct (ordered_cons _ _ Sorted) as [Rest After].
    destruct (Later r (or_introl eq_refl)) as [First Newest].
    destruct (le_or_gt r alarm) as [Joins|Leaves].
    + destruct (next_alarm_spec n alarm r Hn Joins) as [NotPast Mean].
      change (pending ++ r :: rest) with (pending ++ [r] ++ rest).
      rewrite app_assoc. apply IH; auto; try lra.
      { rewrite count_app, Size. reflexivity. }
      { rewrite total_app. simpl. lra. }
      { apply all_app.
        { intros x Hx. specialize (Pending x Hx).
          specialize (Newest x Hx). simpl in *. lra. }
        intros x [<-|[]]. lra. }
      intros x Hx. destruct (Later x (or_intror Hx)).
      split; auto. apply all_app; auto. intros y [<-|[]]. now apply After.
    + destruct (IH 1 (r + 1) [r] r) as (Serves & Own & Any); auto; try (simpl; lra).
      { reflexivity. }
      { intros x [<-|[]]. lra. }
      { intros x Hx. specialize (After x Hx).
        split; auto. now intros y [<-|[]]. }
      simpl app in *. set (tail := balance_from 1 (r + 1) rest) in *.
      rewrite count_cons. split.
      { intros x Hx. apply in_app_or in Hx.
        destruct Hx as [Hx|Hx].
        { exists alarm. split. { now left. }
          now apply Pending. }
        destruct (Serves x Hx) as (s & ? & ?).
        exists s. split; auto. now right. }
      split.
      { rewrite waits_app, waits_for_alarm, Size by weaken Pending.
        replace (waits (alarm :: tail) (r :: rest)) with (waits tail (r :: rest)). { lra. }
        unfold waits. f_equal. apply map_ext_in. intros x Hx.
        assert (r <= x) by (destruct Hx as [<-|Hx]; [lra|now apply After]).
        simpl. destruct (le_or_gt x alarm); auto; lra. }
      intros other Covered. rewrite waits_app.
      specialize (Any other ltac:(intros x ?; apply Covered, in_or_app; auto)).
      know (any_schedule_pays other pending t alarm r ! ltac:(weaken Pending)
        ltac:(intros x ?; apply Covered, in_or_app; auto) ltac:(now rewrite Size)).
      rewrite ?count_cons. lra.
Qed.

Lemma since_fewer t l : count (since t l) <= count l.
Proof.
  induction l as [|s rest IH]; simpl. { lra. }
  destruct (le_or_gt t s); rewrite ?count_cons; lra.
Qed.

Theorem balance_achieves : achieves 0 2 balance.
Proof.
  split. { exact balance_online. }
  intros orders Sorted. destruct orders as [|r rest].
  { split.
    { split. { constructor. }
      easy. }
    intros other _. know (count_nonneg other).
    unfold cost, count in *. simpl. lra. }
  destruct (ordered_cons _ _ Sorted) as [Rest After].
  destruct (balance_batches rest 1 (r + 1) [r] r) as (Serves & Own & Any); auto; try (simpl; lra).
  { reflexivity. }
  { intros x [<-|[]]. lra. }
  { intros x Hx. specialize (After x Hx).
    split; auto. now intros y [<-|[]]. }
  split.
  { split; auto. apply balance_ordered; auto; lra. }
  intros other [_ Covered]. specialize (Any other Covered). know (since_fewer r other).
  change (count (balance_from 1 (r + 1) rest) + waits (balance_from 1 (r + 1) rest) (r :: rest)
    <= 2 * (count other + waits other (r :: rest)) + 0).
  cbn [app] in *. lra.
Qed.
