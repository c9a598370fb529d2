(* A checker for an adversary's strategy in the game on a grid, and the proof that it is sound. See
   "A game on a grid" in docs/theory/lower-bounds.md. *)
Require Export Adversary FMapPositive.

(* A position of the game, with the adversary's move and the two replies to it. *)
Record node := {
  pending : nat;              (* The policy's waiting orders. *)
  window : list nat;          (* The counts that it sees, step by step. *)
  others : list (nat * Q);    (* Offline schedules: the orders waiting, and the cost over a base. *)
  move : nat;                 (* The orders that now come at the window's edge. *)
  credit : Q;                 (* A potential for the ratio. *)
  rank : Q;                   (* A potential that shows that costs grow. *)
  if_waits : positive * Q;    (* The next node, and the rise in the base. *)
  if_delivers : positive * Q
}.

(* One step takes the time u, so T is w * u. R is the ratio, and K scales the rank. *)
Section Check.
Variables (u R K : Q) (w : nat) (nodes : PositiveMap.t node).

(* Whether an offline schedule of the next position can be had from one of this position. *)
Definition follows v rise (o' : nat * Q) :=
  existsb (fun o : nat * Q => Qle_bool (snd o + 1) (snd o' + rise)
  || (fst o + move v <=? fst o')%nat
  && Qle_bool (snd o + as_Q (fst o + move v) * u) (snd o' + rise)) (others v).

(* Whether a reply, which leaves so many orders pending and pays so much, leads where it says. *)
Definition edge v (to : positive * Q) left paid :=
  match PositiveMap.find (fst to) nodes with
  | None => false
  | Some v' =>
    (pending v' =? left)%nat &&
    (if list_eq_dec Nat.eq_dec (window v') (tl (window v ++ [move v])) then true else false) &&
    forallb (follows v (snd to)) (others v') &&
    Qle_bool (credit v') (credit v + paid - R * snd to) &&
    Qle_bool (rank v' + 1) (rank v + K * paid)
  end.

Definition node_ok v :=
  let p := (pending v + hd O (window v ++ [move v]))%nat in
  (length (window v) =? w)%nat && Qle_bool 0 (credit v) && Qle_bool 0 (rank v) &&
  existsb (fun o => Qle_bool (snd o) 0) (others v) &&
  edge v (if_waits v) p (as_Q p * u) && edge v (if_delivers v) O 1.

(* The checker. The game starts at node 1, with no orders. *)
Definition check :=
  negb (Qle_bool u 0) && negb (Qle_bool K 0) &&
  forallb (fun e => node_ok (snd e)) (PositiveMap.elements nodes) &&
  match PositiveMap.find 1%positive nodes with
  | None => false
  | Some v =>
    (pending v =? 0)%nat && forallb (Nat.eqb 0) (window v) &&
    forallb (fun o => Qle_bool 0 (snd o)) (others v)
  end.

Definition step_time i := as_Q i * u.

(* The orders of a window whose first step is i. *)
Fixpoint shown i (l : list nat) :=
  match l with [] => [] | a :: m => repeat (step_time i) a ++ shown (S i) m end.

Lemma shown_more l a :
  forall i, shown i (l ++ [a]) = shown i l ++ repeat (step_time (i + length l)) a.
Proof.
  induction l; intro i; simpl.
  { now rewrite app_nil_r, Nat.add_0_r. }
  now rewrite IHl, app_assoc, Nat.add_succ_r.
Qed.

Definition before t (l : list Q) := filter (fun x => negb (Qle_bool t x)) l.

Lemma before_lt t l : all (fun x => x < t) (before t l).
Proof. intros x I. apply filter_In in I. now destruct (le_or_gt t x). Qed.

Lemma before_front t l : ordered l -> exists rest, l = before t l ++ rest /\
  all (fun x => t <= x) rest.
Proof.
  intro O. destruct (filter_is_front (fun x => negb (Qle_bool t x)) l) as (rest & E & A); auto.
  { intros x y. destruct (le_or_gt t x), (le_or_gt t y); auto; lra. }
  exists rest. split; auto. intros x I.
  pose proof (A x I) as by_A.
  simpl in by_A. now destruct (le_or_gt t x).
Qed.

Lemma before_upto t a b : (forall s, s < t -> upto s a = upto s b) -> before t a = before t b.
Proof.
  intro H. assert (exists s, s < t /\ all (fun x => x < t -> x <= s) (a ++ b)) as (s & S & A).
  { induction (a ++ b) as [|y l (s & S & A)].
    { exists (t - 1). split. { lra. }
      easy. }
    destruct (le_or_gt t y); [exists s|exists (greater s y)]; (split; [split_min_max; lra|]);
      intros x [<-|I] ?; try know (A x I ltac:(assumption)); split_min_max; lra. }
  know (H s S). unfold before, upto in *.
  rewrite (filter_ext_in _ (fun x => Qle_bool x s) a), (filter_ext_in _ (fun x => Qle_bool x s) b);
    auto; intros x I; pose proof (A x ltac:(apply in_or_app; auto)) as Below; simpl in Below;
    destruct (le_or_gt t x), (le_or_gt x s); auto; lra.
Qed.

(* A strategy that passes the check forces its ratio R. The proof plays it against any policy. The
   credit keeps the policy's cost near R times the offline cost, and the rank makes both grow
   without end. *)
Theorem check_sound : check = true -> forall c, 0 <= c < R -> unachievable (as_Q w * u) c.
Proof.
  unfold check. rewrite !andb_true_iff, forallb_forall.
  intros (((U & HK) & All) & Root) c Hc P b On CP.
  destruct (le_or_gt u 0) as [|Hu]; [easy|].
  destruct (le_or_gt K 0) as [|Kp]; [easy|]. clear U HK.
  assert (forall j v, PositiveMap.find j nodes = Some v -> node_ok v = true) as Ok
    by (intros j v F; apply (All (j, v)), PositiveMap.elements_correct, F).
  clear All. destruct (PositiveMap.find 1%positive nodes) as [v0|] eqn:Start; [|easy].
  assert (forall i, step_time (S i) == step_time i + u) as Step
    by (intro; unfold step_time; rewrite as_Q_succ; lra).
  assert (forall i, exists j v past paid base, let l := past ++ shown i (window v) in
    let Sb := before (step_time i) (P l) in PositiveMap.find j nodes = Some v /\ ordered l /\
    all (fun x => x <= step_time (i + w)) l /\ (forall s X, step_time i <= s ->
    paid + as_Q (pending v) * (s - step_time i) <= count Sb + waits (Sb ++ s :: X) past) /\
    (forall o, In o (others v) ->
    offline l (step_time (i + w)) (as_Q (fst o)) (base + snd o)) /\ credit v - credit v0
    <= paid - R * base /\ as_Q i + rank v - rank v0 <= K * paid) as Inv.
  { induction i as [|i (j & v & past & paid & base & Fv & O & A & Low & Off & Cr & Rk)].
    - rewrite !andb_true_iff, Nat.eqb_eq, !forallb_forall in Root.
      destruct Root as ((P0 & W0) & O0).
      exists 1%positive, v0, [], 0, 0. assert (forall i, shown i (window v0) = []) as ->.
      { clear - W0. induction (window v0) as [|a l]; intro; simpl; auto.
        rewrite IHl by (intros; apply W0; now right). know (W0 a (or_introl eq_refl)).
        now destruct a. }
      know as_Q_zero. simpl. repeat split; auto; try lra. { constructor. }
      { easy. }
      { intros. rewrite P0, as_Q_zero. know (count_nonneg (before (step_time 0) (P []))).
        unfold waits; simpl; lra. }
      intros o I. pose proof (O0 o I) as by_O0.
      apply Qle_bool_iff in by_O0. know (as_Q_le 0 (fst o) !).
      apply (offline_waits [] (step_time w) 0 0 0); try lra.
      apply offline_start.
    - pose proof (Ok j v Fv) as by_Ok.
      unfold node_ok in by_Ok. rewrite !andb_true_iff, Nat.eqb_eq in by_Ok.
      destruct by_Ok as (((((Len & _) & _) & _) & Ew) & Ed).
      set (l := past ++ shown i (window v)) in *.
      set (l' := l ++ repeat (step_time (i + w)) (move v)).
      set (a := hd 0%nat (window v ++ [move v])) in *.
      assert (l' = (past ++ repeat (step_time i) a) ++ shown (S i) (tl (window v ++ [move v])))
        as El.
      { unfold l', l, a. rewrite <- !app_assoc, <- Len, <- shown_more. now destruct (window v). }
      pose proof (ordered_more l _ (move v) O A) as by_ordered_more.
      fold l' in by_ordered_more. rename by_ordered_more into O'.
      destruct (CP l' O') as [[OS _] _].
      assert (before (step_time i) (P l') = before (step_time i) (P l)) as Same.
      { apply before_upto. intros s ?. apply (unseen (as_Q w * u)); auto.
        unfold step_time in *. rewrite as_Q_add. lra. }
      destruct (before_front (step_time i) _ OS) as (rest & E & Rest).
      rewrite Same in E. pose proof (before_lt (step_time i) (P l)) as by_before_lt.
      set (Sb := before (step_time i) (P l)) in *.
      pose proof (Step i) as by_Step.
      pose proof (Step (i + w)%nat) as by_Step2.
      assert (before (step_time (S i)) (P l') = Sb ++ before (step_time (S i)) rest) as E'.
      { rewrite E. unfold before at 1. rewrite filter_app, filter_all; auto. intros x I.
        pose proof (by_before_lt x I) as by_by_before_lt.
        simpl in by_by_before_lt. destruct (le_or_gt (step_time (S i)) x); auto; lra. }
      set (Sb' := before (step_time (S i)) (P l')) in *.
      assert (exists to left more, edge v to left more = true /\ forall s X, step_time (S i) <= s ->
        paid + more + as_Q left * (s - step_time (S i))
        <= count Sb' + waits (Sb' ++ s :: X) (past ++ repeat (step_time i) a))
        as (to & left & more & Ed' & Low').
      { rewrite E'. destruct (before (step_time (S i)) rest) as [|m mid] eqn:Mid.
        - do 3 eexists. split. { apply Ew. }
          intros s X ?.
          rewrite app_nil_r, waits_app, waits_repeat, wait_next, as_Q_add, by_Step by (auto; lra).
          know (Low s X !). lra.
        - do 3 eexists. split. { apply Ed. }
          intros s X ?.
          assert (step_time i <= m) by (apply Rest; eapply filter_In; unfold before in
            Mid; rewrite Mid; now left).
          rewrite <- app_assoc, count_app, count_cons, as_Q_zero, waits_app. simpl app.
          know (Low m (mid ++ s :: X) !). know (count_nonneg mid).
          know (waits_nonneg (Sb ++ m :: mid ++ s :: X) (repeat (step_time i) a)).
          know (as_Q_le 0 (pending v) !). rewrite as_Q_zero in *.
          nonneg_product (as_Q (pending v)) (m - step_time i). lra. }
      clear Ew Ed. unfold edge in Ed'.
      destruct (PositiveMap.find (fst to) nodes) as [v'|] eqn:Fv'; [|easy].
      rewrite !andb_true_iff, Nat.eqb_eq, forallb_forall, !Qle_bool_iff in Ed'.
      destruct Ed' as ((((Pe & Wi) & Fo) & Cr') & Rk').
      destruct (list_eq_dec _ _ _) as [Win|]; [|easy].
      exists (fst to), v', (past ++ repeat (step_time i) a), (paid + more), (base + snd to).
      cbv zeta. rewrite Win, <- El, Pe. know (as_Q_succ i). simpl plus.
      repeat split; auto; try lra.
      { apply all_app. { weaken A. }
        apply all_repeat; lra. }
      intros o' I. pose proof (Fo o' I) as by_Fo.
      apply existsb_exists in by_Fo. destruct by_Fo as (o & Io & H).
      rewrite orb_true_iff, andb_true_iff, !Qle_bool_iff, Nat.leb_le in H.
      pose proof (as_Q_le 0 (fst o') !) as by_as_Q_le.
      rewrite as_Q_zero in by_as_Q_le. destruct H as [H|[H1 H2]].
      { eapply offline_delivers; [apply (Off o Io)|..]; lra. }
      apply as_Q_le in H1. rewrite as_Q_add in *.
      eapply offline_waits; [apply (Off o Io)|..]; rewrite ?by_Step2; lra. }
  destruct (archimedes (K * (c * (credit v0 + R) + R * b) + (R - c) * rank v0) (R - c) !)
    as [i Big].
  destruct (Inv i) as (j & v & past & paid & base & Fv & O & A & Low & Off & Cr & Rk).
  clear Inv. set (l := past ++ shown i (window v)) in *.
  pose proof (Ok j v Fv) as by_Ok2.
  unfold node_ok in by_Ok2. rewrite !andb_true_iff, !Qle_bool_iff, existsb_exists in by_Ok2.
  destruct by_Ok2 as (((((_ & C0) & R0) & o & Io & Neg) & _) & _).
  apply Qle_bool_iff in Neg. know (offline_end l _ _ _ c b P (Off o Io) O A ! CP).
  assert (paid <= cost l (P l)) as Paid.
  { destruct (CP l O) as [[OS Sv] _].
    destruct (before_front (step_time i) _ OS) as (rest & E & Rest).
    set (Sb := before (step_time i) (P l)) in *.
    assert (waits (Sb ++ rest ++ [step_time i]) past = waits (P l) past) as W.
    { rewrite app_assoc, <- E. unfold waits. f_equal.
      apply map_ext_in. intros x I. apply wait_served, Sv, in_or_app; auto. }
    unfold cost. fold (count (P l)) (waits (P l) l).
    rewrite E at 1. unfold l at 2. rewrite count_app, waits_app, <- W. know (count_nonneg rest).
    know (waits_nonneg (P l) (shown i (window v))).
    pose proof (as_Q_le 0 (pending v) !) as by_as_Q_le2.
    rewrite as_Q_zero in by_as_Q_le2. destruct rest as [|m rest]; simpl app.
    { know (Low (step_time i) [] !). lra. }
    pose proof (Rest m (or_introl eq_refl)) as by_Rest.
    simpl in by_Rest. know (Low m (rest ++ [step_time i]) !).
    nonneg_product (as_Q (pending v)) (m - step_time i). lra. }
  nonneg_product c (- snd o). nonneg_product R (c * (base + 1) + b - paid).
  nonneg_product c (paid + credit v0 - R * base).
  nonneg_product K (c * (credit v0 + R) + R * b - (R - c) * paid).
  nonneg_product (R - c) (K * paid + rank v0 - as_Q i). lra.
Qed.

End Check.

(* The rest unpacks a certificate. A mistake here could only make the check fail. *)
Fixpoint digits w (code : N) :=
  match w with O => [] | S m => N.to_nat (N.land code 3) :: digits m (N.shiftr code 2) end.

Definition decode (grid below : positive) w (row : list Z) : node :=
  let fix pairs l := match l with a :: x :: m => (Z.to_nat a, x # grid) :: pairs m | _ => [] end in
  match row with
  | p :: code :: a :: cr :: rk :: j0 :: r0 :: j1 :: r1 :: rest =>
    Build_node (Z.to_nat p) (digits w (Z.to_N code)) (pairs rest) (Z.to_nat a)
      (cr # (grid * below)) (rk # 1) (Z.to_pos j0, r0 # grid) (Z.to_pos j1, r1 # grid)
  | _ => Build_node O [] [] O 0 0 (xH, 0) (xH, 0)
  end.

Definition table grid below w rows :=
  let add (s : positive * _) row :=
    (Pos.succ (fst s), PositiveMap.add (fst s) (decode grid below w row) (snd s)) in
  snd (fold_left add rows (xH, PositiveMap.empty node)).
