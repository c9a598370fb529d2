(* Lower bounds from the adversary that releases one order after each delivery: the first section of
   docs/theory/lower-bounds.md. The file starts with facts about costs that other files use too. *)
Require Export Basics.
Require Import Qround.

(* The cost of a schedule is `count` of its deliveries, plus the `waits` of the orders. *)
Definition count (l : list Q) := total (map (fun _ => 1) l).
Definition waits S A := total (map (wait S) A).
Definition all (P : Q -> Prop) (l : list Q) := forall x, In x l -> P x.

Lemma total_app a b : total (a ++ b) == total a + total b.
Proof. unfold total. induction a; simpl; lra. Qed.

Lemma count_app a b : count (a ++ b) == count a + count b.
Proof. unfold count. rewrite map_app. apply total_app. Qed.

Lemma waits_app S a b : waits S (a ++ b) == waits S a + waits S b.
Proof. unfold waits. rewrite map_app. apply total_app. Qed.

Lemma count_nonneg l : 0 <= count l.
Proof. unfold count, total. induction l; simpl; lra. Qed.

Lemma count_cons a l : count (a :: l) == 1 + count l.
Proof. reflexivity. Qed.

Lemma wait_nonneg S r : 0 <= wait S r.
Proof.
  induction S; simpl. { lra. }
  destruct (le_or_gt r a); lra.
Qed.

Lemma waits_nonneg S A : 0 <= waits S A.
Proof.
  unfold waits, total. induction A; simpl. { lra. }
  know (wait_nonneg S a). lra.
Qed.

Lemma waits_repeat S t a : waits S (repeat t a) == as_Q a * wait S t.
Proof.
  unfold waits, total. induction a; simpl. { rewrite as_Q_zero; lra. }
  rewrite as_Q_succ. lra.
Qed.

Lemma wait_skip S t X : all (fun x => x < t) S -> wait (S ++ X) t = wait X t.
Proof.
  induction S; intro H; simpl; auto.
  pose proof (H a (or_introl eq_refl)) as by_H.
  simpl in by_H. destruct (le_or_gt t a). { lra. }
  apply IHS. intros x ?; apply H; now right.
Qed.

Lemma wait_next S t s X : all (fun x => x < t) S -> t <= s -> wait (S ++ s :: X) t = s - t.
Proof.
  intros. rewrite wait_skip by auto. simpl.
  destruct (le_or_gt t s); auto; lra.
Qed.

Lemma wait_served S X r : (exists s, In s S /\ r <= s) -> wait (S ++ X) r = wait S r.
Proof.
  induction S; intros (s & I & L). { easy. }
  simpl. destruct (le_or_gt r a); auto.
  destruct I as [<-|I]. { lra. }
  eauto.
Qed.

Lemma all_app P a b : all P a -> all P b -> all P (a ++ b).
Proof.
  intros A B x I. apply in_app_or in I.
  destruct I; auto.
Qed.

Lemma all_repeat (P : Q -> Prop) t a : P t -> all P (repeat t a).
Proof. intros H x I. now rewrite (repeat_spec _ _ _ I). Qed.

(* Proves `all P l` from a hypothesis `all P' l`, where P follows from P' by linear arithmetic. *)
Ltac weaken H := let x := fresh in let I := fresh in intros x I; generalize (H x I); cbv beta; lra.

Lemma ordered_more l t a : ordered l -> all (fun x => x <= t) l -> ordered (l ++ repeat t a).
Proof.
  induction 1; intro A; simpl.
  - induction a; constructor; auto. apply Forall_forall, all_repeat. lra.
  - constructor.
    { apply IHStronglySorted. intros x ?; apply A; now right. }
    apply Forall_app. split; auto. apply Forall_forall, all_repeat, A. now left.
Qed.

Lemma filter_none (p : Q -> bool) l : all (fun x => p x = false) l -> filter p l = [].
Proof.
  induction l; intro H; simpl; auto.
  rewrite (H a) by now left. apply IHl. intros x ?; apply H; now right.
Qed.

Lemma filter_all (p : Q -> bool) l : all (fun x => p x = true) l -> filter p l = l.
Proof.
  induction l; intro H; simpl; auto.
  rewrite (H a), IHl; auto.
  { intros x ?; apply H; now right. }
  now left.
Qed.

(* A test that holds up to some time keeps a front of an ordered list. *)
Lemma filter_is_front (p : Q -> bool) l : (forall x y, x <= y -> p y = true -> p x = true) ->
  ordered l -> exists rest, l = filter p l ++ rest /\ all (fun x => p x = false) rest.
Proof.
  intro Down. induction 1 as [|a l O (rest & E & R) Fa]. { now exists []. }
  simpl. destruct (p a) eqn:Pa.
  { exists rest. simpl. now rewrite <- E. }
  rewrite Forall_forall in Fa.
  assert (all (fun x => p x = false) l)
    by (intros x I; destruct (p x) eqn:Px; auto; now rewrite (Down a x) in Pa by auto).
  exists (a :: l). rewrite filter_none by auto.
  split; auto. intros x [<-|I]; auto.
Qed.

(* Orders beyond the window change no delivery so far. *)
Lemma unseen T P l t a s : online T P -> ordered l -> all (fun x => x <= t) l -> s + T < t ->
  upto s (P (l ++ repeat t a)) = upto s (P l).
Proof.
  intros On O A L. apply On; auto using ordered_more.
  unfold upto. rewrite filter_app, (filter_none _ (repeat t a)), app_nil_r; auto.
  apply all_repeat. destruct (le_or_gt t (s + T)); auto; lra.
Qed.

Lemma archimedes x y : 0 < y -> exists k, x < as_Q k * y.
Proof.
  intro. exists (Z.to_nat (Qceiling (x / y)) + 1)%nat.
  assert (x / y * y == x) by (field; lra).
  know (Qle_ceiling (x / y)).
  assert (inject_Z (Qceiling (x / y)) <= as_Q (Z.to_nat (Qceiling (x / y))))
    by (with_strategy transparent [as_Q] unfold as_Q; rewrite <- Zle_Qle; lia).
  rewrite as_Q_add, as_Q_succ, as_Q_zero. nra.
Qed.

(* Some schedule has paid at most c before the time t, and has at most w orders waiting. *)
Definition offline l t w c := exists S, ordered S /\ all (fun x => x < t) S /\ forall s X, t <= s ->
  count S + waits (S ++ s :: X) l <= c + w * (s - t).

Lemma offline_start t : offline [] t 0 0.
Proof.
  exists []. repeat split. { constructor. }
  { easy. }
  intros. unfold count, waits; simpl; lra.
Qed.

(* When orders come at t, such a schedule may wait, or it may deliver. *)
Lemma offline_waits l t w c a t' w' c' : offline l t w c -> t <= t' -> w + as_Q a <= w' ->
  c + (w + as_Q a) * (t' - t) <= c' -> offline (l ++ repeat t a) t' w' c'.
Proof.
  intros (S & O & A & C) T W K. exists S. repeat split; auto. { weaken A. }
  intros s X L. rewrite waits_app, waits_repeat, wait_next by (auto; lra). know (C s X !). nra.
Qed.

Lemma offline_delivers l t w c a t' w' c' : offline l t w c -> t < t' -> 0 <= w' -> c + 1 <= c' ->
  offline (l ++ repeat t a) t' w' c'.
Proof.
  intros (S & O & A & C) T W K. exists (S ++ repeat t 1). repeat split.
  { apply ordered_more; auto. weaken A. }
  { apply all_app. { weaken A. }
    now apply all_repeat. }
  intros s X L. rewrite <- app_assoc, count_app. simpl.
  rewrite waits_app, waits_repeat, wait_next by (auto; lra). know (C t (s :: X) !).
  change (count [t]) with 1. nra.
Qed.

(* If no more orders come, the policy pays at most R times what that schedule does. *)
Lemma offline_end l t w c R b P : offline l t w c -> ordered l -> all (fun x => x <= t) l ->
  0 <= R -> competitive R b P -> cost l (P l) <= R * (c + 1) + b.
Proof.
  intros (S & O & A & C) Ol Al HR CP.
  destruct (CP l Ol) as [_ X]. eapply Qle_trans.
  { apply (X (S ++ repeat t 1)). split.
    { apply ordered_more; auto. weaken A. }
    intros r I. exists t. split.
    { apply in_or_app; simpl; auto. }
    now apply Al. }
  know (C t [] !). unfold cost. fold (count (S ++ repeat t 1)) (waits (S ++ repeat t 1) l).
  rewrite count_app. simpl repeat. change (count [t]) with 1. nra.
Qed.

Lemma first_delivery S r : (exists s, In s S /\ r <= s) -> exists s, In s S /\ r <= s /\
  wait S r = s - r.
Proof.
  induction S; intros (s & I & L). { easy. }
  simpl. destruct (le_or_gt r a). { eauto. }
  destruct I as [<-|I]. { lra. }
  destruct IHS as (u & ? & ? & ?); eauto.
Qed.

Lemma upto_front s l : ordered l -> exists rest, l = upto s l ++ rest /\
  all (fun x => Qle_bool x s = false) rest.
Proof.
  apply filter_is_front. intros x y.
  rewrite !Qle_bool_iff. lra.
Qed.

(* The adversary after k orders. The next is to come at t, which is T + δ after the policy's
   delivery at s. The schedules that deliver in pairs and in threes are kept beside it. *)
Lemma one_by_one T δ P R b : 0 <= T -> 0 < δ -> online T P -> competitive R b P ->
  forall k, exists l s t, t == s + T + δ /\ ordered l /\ all (fun x => x <= t) l /\
  as_Q k * T <= t /\
  (forall X, as_Q k * (1 - T - δ) + t <= count (upto s (P l)) + waits (upto s (P l) ++ X) l) /\
  (exists a0 a1, offline l t 0 a0 /\ offline l t 1 a1 /\ a0 + a1 <= as_Q k + t) /\
  (exists a0 a1 a2, offline l t 0 a0 /\ offline l t 1 a1 /\ offline l t 2 a2 /\
  a0 + a1 + a2 <= as_Q k + 3 * t).
Proof.
  intros HT Hd On CP. know as_Q_zero.
  assert (as_Q 1 == 1) as Q1 by (rewrite as_Q_succ; lra).
  induction k.
  - assert (forall w, 0 <= w -> offline [] 0 w 0) as Z
      by (intros; apply (offline_waits [] 0 0 0 0); try lra; apply offline_start).
    exists [], (- T - δ), 0. repeat split; try lra. { constructor. }
    { easy. }
    { rewrite as_Q_zero; lra. }
    { intro. know (count_nonneg (upto (- T - δ) (P []))).
      unfold waits. cbn [map total fold_right].
      rewrite ?as_Q_zero. lra. }
    { exists 0, 0. repeat split; try apply Z; lra. }
    exists 0, 0, 0. repeat split; try apply Z; lra.
  - destruct IHk
      as (l & s & t & Et & O & A & G & Paid & (a0 & a1 & A0 & A1 & SA) &
      (b0 & b1 & b2 & B0 & B1 & B2 & SB)).
    pose proof (ordered_more l t 1 O A) as by_ordered_more.
    pose proof (unseen T P l t 1 s On O A !) as by_unseen.
    set (l' := l ++ repeat t 1) in *.
    destruct (CP l' by_ordered_more) as [[OS Sv] _].
    destruct (first_delivery (P l') t) as (s' & I & L & Wt).
    { apply Sv, in_or_app; simpl; auto. }
    exists l', s', (s' + T + δ). pose proof (as_Q_succ k) as by_as_Q_succ.
    repeat split; auto; try nra.
    { apply all_app. { weaken A. }
      apply all_repeat; lra. }
    + intro X.
      assert (In s' (upto s' (P l'))) as I' by (apply filter_In; split; auto; apply Qle_bool_iff;
        lra).
      assert (wait (upto s' (P l') ++ X) t = s' - t) as W.
      { destruct (upto_front s' _ OS) as (rest & E & _).
        rewrite <- Wt. rewrite E at 2. now rewrite !wait_served by eauto. }
      unfold l' at 3. rewrite waits_app, waits_repeat, W, Q1.
      destruct (upto_front s _ OS) as (rest & E & _).
      rewrite by_unseen in E. assert (upto s' (P l') = upto s (P l) ++ upto s' rest) as E'.
      { rewrite E. unfold upto at 1. rewrite filter_app, filter_all; auto. intros x Hx.
        apply filter_In in Hx. rewrite Qle_bool_iff in *. lra. }
      rewrite E' in *. rewrite <- app_assoc, count_app. know (Paid (upto s' rest ++ X)).
      apply in_app_or in I'. destruct I' as [I'|I'].
      { apply filter_In in I'. rewrite Qle_bool_iff in I'. lra. }
      destruct (upto s' rest) as [|? m]. { easy. }
      know (count_nonneg m). rewrite count_cons, by_as_Q_succ. lra.
    + exists (a1 + 1), (a0 + (s' + T + δ - t)). repeat split.
      { eapply offline_delivers; [apply A1|..]; lra. }
      { eapply offline_waits; [apply A0|..]; rewrite ?Q1; lra. }
      lra.
    + exists (b2 + 1), (b0 + (s' + T + δ - t)), (b1 + 2 * (s' + T + δ - t)). repeat split.
      { eapply offline_delivers; [apply B2|..]; lra. }
      { eapply offline_waits; [apply B0|..]; rewrite ?Q1; lra. }
      { eapply offline_waits; [apply B1|..]; rewrite ?Q1; lra. }
      lra.
Qed.

(* The policy's cost, against the mean of the schedules in pairs and of those in threes. *)
Lemma averages T c P b δ : 0 <= T -> 0 < δ -> 0 <= c -> online T P -> competitive c b P ->
  forall k, exists t, as_Q k * T <= t /\ as_Q k * (1 - T - δ) + t
  <= c * ((1 # 2) * (as_Q k + t) + 1) + b /\ as_Q k * (1 - T - δ) + t
  <= c * ((1 # 3) * as_Q k + t + 1) + b.
Proof.
  intros HT Hd Hc On CP k.
  destruct (one_by_one T δ P c b HT Hd On CP k)
    as (l & s & t & _ & O & A & G & Paid & (a0 & a1 & A0 & A1 & SA) &
    (b0 & b1 & b2 & B0 & B1 & B2 & SB)).
  exists t. split; auto. destruct (CP l O) as [[OS _] _].
  destruct (upto_front s _ OS) as (rest & E & _).
  assert (as_Q k * (1 - T - δ) + t <= cost l (P l)) as Low.
  { know (Paid rest). know (count_nonneg rest).
    unfold cost. fold (count (P l)) (waits (P l) l).
    rewrite E, count_app. lra. }
  pose proof (fun w x H => offline_end l t w x c b P H O A Hc CP) as by_offline_end.
  clear Paid. split.
  { pose proof (by_offline_end _ _ A0) as by_by_offline_end.
    pose proof (by_offline_end _ _ A1) as by_by_offline_end2.
    clear - by_by_offline_end by_by_offline_end2 Low SA Hc. nra. }
  pose proof (by_offline_end _ _ B0) as by_by_offline_end3.
  pose proof (by_offline_end _ _ B1) as by_by_offline_end4.
  pose proof (by_offline_end _ _ B2) as by_by_offline_end5.
  clear - by_by_offline_end3 by_by_offline_end4 by_by_offline_end5 Low SB Hc. nra.
Qed.

(* Our bound for short windows. *)
Theorem lower_short : forall T c, 0 <= T <= 2 # 3 -> 0 <= c < 2 - (3 # 2) * T -> unachievable T c.
Proof.
  intros T c HT Hc P b On CP. set (R := 2 - (3 # 2) * T).
  set (δ := (1 # 12) * (R - c)).
  destruct (archimedes (R * (c + b)) ((1 # 6) * (R - c))) as [k K]. { unfold R; lra. }
  destruct (averages T c P b δ ! ltac:(unfold δ, R; lra) ! On CP k) as (t & G & A & B).
  pose proof (as_Q_le 0 k !) as by_as_Q_le.
  rewrite as_Q_zero in by_as_Q_le. nonneg_product (as_Q k) T.
  nonneg_product (2 - 3 * T) (c * ((1 # 2) * (as_Q k + t) + 1) + b - (as_Q k * (1 - T - δ) + t)).
  nonneg_product T (c * ((1 # 3) * as_Q k + t + 1) + b - (as_Q k * (1 - T - δ) + t)).
  assert (0 < R - c) by (unfold R; lra).
  nonneg_product (R - c) t. nonneg_product (R - c) (as_Q k).
  nonneg_product ((R - c) * as_Q k) ((2 # 3) - T). nonneg_product ((R - c) * as_Q k) T.
  unfold δ, R in *. lra.
Qed.

(* The bound of Averbakh and Baysan. *)
Theorem lower_published : forall T c, 0 <= T <= 1 -> 0 <= c -> c * (1 + T) < 2 -> unachievable T c.
Proof.
  intros T c HT H0 Hc P b On CP. set (δ := (1 # 4) * (2 - c * (1 + T))).
  destruct (archimedes (c + b) δ) as [k K]. { unfold δ; lra. }
  destruct (averages T c P b δ ! ltac:(unfold δ; lra) ! On CP k) as (t & G & A & _).
  nonneg_product c T. nonneg_product (2 - c) (t - as_Q k * T).
  unfold δ in *. lra.
Qed.
