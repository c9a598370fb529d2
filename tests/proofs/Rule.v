(* The rule of `reserve` and of `relay`, as a program. It is extracted, and compared with the
   C++. *)
Require Export Worth.

(* The latest deadline of order j that the release of order i allows. *)
Definition deadline_limit (r d : nat -> Q) j i :=
  r i + (1 - residual d j (r i)) / (as_Q i - as_Q j + 1).

(* The least of f a, ..., f (a + more). *)
Fixpoint least (f : nat -> Q) a more :=
  match more with O => f a | S m => lesser (f a) (least f (S a) m) end.
Definition entry (l : list Q) j := nth j l 0.

(* The deadlines of the first j orders. *)
Fixpoint deadline_list n r j : list Q :=
  match j with
  | O => []
  | S i =>
    let before := deadline_list n r i in
    before ++ [Qred (least (deadline_limit r (entry before) i) i (n - j))]
  end.

Definition earlier (a b : option Q) :=
  match a, b with
  | Some x, Some y => if Qle_bool x y then a else b
  | None, _ => b
  | _, None => a
  end.

(* The first of f 0, ..., f (n - 1) that is `ok`. *)
Definition seek n (f : nat -> Q) (ok : Q -> bool) :=
  let i := first_with (fun j => ok (f j)) 0 n in
  if (i <? n)%nat then Some (f i) else None.

Section Rule.
Variables (n : nat) (r d : nat -> Q) (relays : bool) (λ w T : Q).

(* The margin of two deliveries: one at s, and one at the release of order i. *)
Definition margin_of_two k s i :=
  estimate n r d λ w (s + T) (S i) - worth n r d λ w k - 2 - delay r k (released_by n r s) s
  - delay r (released_by n r s) (S i) (r i).

Definition second_pays k s i :=
  Qle_bool (d i) (s + T) && (next_tight n r d i =? i)%nat && Qle_bool 0 (margin_of_two k s i).

(* The deliveries of the plan that starts at s when k orders have left, or [] if none is paid
   for. *)
Definition plan_at k s : list Q :=
  if (k <? n)%nat && Qle_bool (first_candidate n r d T k) s then
    if Qle_bool 0 (margin n r d λ w T k s) then [s]
    else if relays then
      let i := first_with (second_pays k s) (released_by n r s) n in
      if (i <? n)%nat then [s; r i] else []
    else []
  else [].

Definition has_plan k s := match plan_at k s with [] => false | _ => true end.

(* The first candidate that has a plan. *)
Definition next_start k : option Q :=
  if has_plan k (first_candidate n r d T k) then Some (first_candidate n r d T k)
  else earlier (seek n r (has_plan k))
               (if relays then seek n (fun j => d j - T) (has_plan k) else None).

(* The number of orders that have left after the deliveries l. *)
Fixpoint gone_after k (l : list Q) :=
  match l with [] => k | s :: l' => gone_after (released_by n r s) l' end.

(* Carries out plan after plan. Each takes an order, so n is fuel enough. *)
Fixpoint run fuel k : list Q :=
  match fuel, next_start k with
  | S f, Some s => let l := plan_at k s in l ++ run f (gone_after k l)
  | _, _ => []
  end.

End Rule.

Definition rule relays λ w T : policy := fun orders =>
  let n := length orders in
  let deadlines := deadline_list n (entry orders) n in
  run n (entry orders) (entry deadlines) relays λ w T n 0.

Definition reserve (T : Q) : policy := rule false (1 - T) T T.
Definition relay_short (T : Q) : policy := let λ := / (1 + 2 * T) in rule true λ λ T.
Definition relay_long : policy := rule true (2 # 5) (2 # 5) (9 # 10).
