(* The guard of docs/theory/proof-reserve.md and proof-relay.md. A run that takes only the guard's
   steps keeps the ratio, whichever policy gives the advice, and such a step is always open. *)
Require Export Competitive.

Section Guard.
Context {n r d} (OK : deadlines n r d) {relays : bool} {λ w T allowance : Q} (λ_nonneg :
  0 <= λ) (weight_range : 0 <= w <= 1).
Local Notation released_by := (released_by n r).
Local Notation worth := (worth n r d λ w).
Local Notation plan_at := (plan_at n r d relays λ w T).
Local Notation gone_after := (gone_after n r).
Local Notation fare := (@fare n r).
Local Notation chain := (@chain n r).

(* B(s): the least that any schedule can have paid by the time s. *)
Definition least_paid s := sum (capped d s) (released_by s) - sum r (released_by s).

(* Cases 2 and 3 of the guard: the cost so far, with a delivery at s, is paid for. *)
Definition affordable paid s :=
  (exists edge, paid <= estimate n r d λ w edge (released_by s) + allowance) \/
  paid <= (1 + λ) * least_paid s + allowance.

(* `guarded k paid l`: the guard may go on with the deliveries l, when k orders have left and it has
   paid so much. It carries out a plan of the rule, or it delivers as advised where that is
   affordable. `begun` is the first delivery of a plan that it then drops. *)
Inductive guarded : nat -> Q -> list Q -> Prop :=
| all_gone paid : guarded n paid []
| by_the_rule k paid s rest :
    has_plan n r d relays λ w T k s = true ->
    guarded (gone_after k (plan_at k s)) (paid + fare k (plan_at k s)) rest ->
    guarded k paid (plan_at k s ++ rest)
| as_advised k paid begun s rest :
    chain k (begun ++ [s]) ->
    affordable (paid + fare k (begun ++ [s])) s ->
    guarded (released_by s) (paid + fare k (begun ++ [s])) rest ->
    guarded k paid ((begun ++ [s]) ++ rest).

Lemma least_paid_le_worth s : (1 + λ) * least_paid s <= worth (released_by s).
Proof.
  assert ((1 + λ) * least_paid s == worth_at r λ w (capped d s) (released_by s) s) as ->.
  { unfold worth_at, least_paid.
    rewrite residual_zero by (intros; unfold capped; split_min_max; lra).
    assert (last_residual (capped d s) (released_by s) s == 0) as ->
      by (destruct (released_by s); simpl; unfold capped; split_min_max; lra).
    lra. }
  eapply Qle_trans.
  { apply (worth_rises_with_deadlines λ_nonneg weight_range _ d).
    intro; unfold capped; split_min_max; lra. }
  unfold Worth.worth.
  destruct (Nat.ltb_spec (released_by s) n) as [More|]; [|now apply worth_le_mass].
  apply worth_rises_with_time; auto.
  destruct (next_tight_spec OK _ More) as (Range & _). know (released_outside OK s _ Range). lra.
Qed.

Lemma affordable_le_worth paid s : affordable paid s -> paid <= worth (released_by s) + allowance.
Proof.
  intros [[edge ?]|?].
  { know (estimate_le_worth OK λ_nonneg weight_range edge (released_by s)). lra. }
  know (least_paid_le_worth s). lra.
Qed.

(* B does not fall while the guard waits for the next release. *)
Lemma least_paid_rises s later : s <= later -> released_by later = released_by s ->
  least_paid s <= least_paid later.
Proof.
  intros Later Same. unfold least_paid.
  rewrite Same. generalize (released_by s). intro c. walk_up O c. { lra. }
  unfold capped in *. split_min_max; lra.
Qed.

(* The guard's fact: the cost so far stays at most the worth, plus the allowance. *)
Theorem guarded_within_worth k paid l : guarded k paid l -> paid <= worth k + allowance ->
  chain k l /\ gone_after k l = n /\ paid + fare k l <= worth n + allowance.
Proof.
  induction 1 as [paid|k paid s rest Plan _ IH|k paid begun s rest Chain Afford _ IH]; intro Kept.
  - simpl. repeat split; auto. lra.
  - destruct (plan_sound OK λ_nonneg weight_range k s Plan) as (Chain & _ & Paid & _).
    destruct (IH !) as (Rest & End & Total).
    destruct (@deliveries_append n r w weight_range (plan_at k s) rest k) as (-> & -> & Join).
    repeat split; auto. lra.
  - destruct (IH (affordable_le_worth _ _ Afford)) as (Rest & End & Total).
    assert (gone_after k (begun ++ [s]) = released_by s) as Gone
      by now destruct (@deliveries_append n r w weight_range begun [s] k) as (-> & _).
    destruct (@deliveries_append n r w weight_range (begun ++ [s]) rest k) as (-> & -> & Join).
    rewrite Gone in *. repeat split; auto. lra.
Qed.

(* Whatever the advice has been, the rule can take over and serve the rest. *)
Theorem guard_can_finish : @never_stuck n r d relays λ w T -> forall k paid, (k <= n)%nat ->
  exists l, guarded k paid l.
Proof.
  intros NeverStuck k. remember (n - k)%nat as left. revert k Heqleft.
  induction left as [left IH] using lt_wf_ind. intros k -> paid Range.
  destruct (Nat.eq_dec k n) as [->|]. { exists []. constructor. }
  destruct (next_start n r d relays λ w T k) as [s|] eqn:Start;
    [|now destruct (start_exists weight_range k NeverStuck !)].
  apply start_has_plan in Start.
  destruct (plan_sound OK λ_nonneg weight_range k s Start) as (_ & Progress & _).
  destruct (IH (n - gone_after k (plan_at k s))%nat ! _ eq_refl (paid + fare k (plan_at k s)) !)
    as [rest Rest].
  exists (plan_at k s ++ rest). now constructor.
Qed.

End Guard.

Definition guarded_run relays λ w T allowance orders deliveries :=
  @guarded (length orders) (entry orders)
  (entry (deadline_list (length orders) (entry orders) (length orders))) relays λ w T allowance 0 0
  deliveries.

Theorem guard_competitive relays λ w T allowance orders deliveries : 0 <= λ -> 0 <= w <= 1 ->
  0 <= allowance -> ordered orders -> guarded_run relays λ w T allowance orders deliveries ->
  serves deliveries orders /\ forall other, serves other orders ->
  cost orders deliveries <= (1 + λ) * cost orders other + allowance.
Proof.
  intros λ_nonneg weight_range Allowed Sorted Run.
  destruct (guarded_within_worth (deadline_list_is_right _ Sorted) λ_nonneg weight_range _ _ _ Run)
    as (Chain & End & Paid).
  { rewrite worth_of_none. lra. }
  apply (within_worth_competitive λ w); auto. lra.
Qed.
