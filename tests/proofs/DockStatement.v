(* What has to be believed about dispatch rules. The units are those of Statement.v. *)
Require Export Statement.

(* `latest` is the last time at which the order may leave. *)
Record order := { release : Q; load : Q; latest : Q }.

(* A dock is open at some times, and there is a first and a last such time around any other. *)
Record dock := {
  capacity : Q;
  is_open : Q -> Prop;
  next_open : Q -> Q;
  last_open : Q -> Q;
  next_open_spec : forall t, is_open (next_open t) /\ t <= next_open t /\
    forall s, is_open s -> t <= s -> next_open t <= s;
  last_open_spec : forall t, is_open (last_open t) /\ last_open t <= t /\
    forall s, is_open s -> s <= t -> s <= last_open t }.

(* The orders are in order of release. Each has a load, and can leave in time. *)
Definition proper (d : dock) (orders : list order) : Prop :=
  StronglySorted (fun a b => release a <= release b) orders /\
  forall o, In o orders -> 0 < load o /\ next_open d (release o) <= latest o.

(* A vehicle is its orders and the time at which it leaves. One that is too heavy leaves alone. *)
Definition vehicle : Type := list order * Q.

Definition allowed (d : dock) (aboard : list order) (t : Q) : Prop :=
  is_open d t /\ (forall o, In o aboard -> release o <= t <= latest o) /\
  (total (map load aboard) <= capacity d \/ (length aboard <= 1)%nat).

(* Vehicles are loaded in the order of the queue. *)
Definition keeps_the_rules (d : dock) (vehicles : list vehicle) (orders : list order) : Prop :=
  flat_map fst vehicles = orders /\ Forall (fun v => allowed d (fst v) (snd v)) vehicles.

Definition delay (aboard : list order) (t : Q) : Q := total (map (fun o => t - release o) aboard).

Definition bill (vehicles : list vehicle) : Q :=
  total (map (fun v => 1 + delay (fst v) (snd v)) vehicles).

(* What a policy has sent by the time t depends only on the orders that were released by then. *)
Definition released_by t := filter (fun o => Qle_bool (release o) t).
Definition sent_by t := filter (fun v : vehicle => Qle_bool (snd v) t).

Definition achieves_at (d : dock) (c : Q) (P : list order -> list vehicle) : Prop :=
  forall orders, proper d orders ->
    keeps_the_rules d (P orders) orders /\
    (forall t, sent_by t (P orders) = sent_by t (P (released_by t orders))) /\
    forall other, keeps_the_rules d other orders -> bill (P orders) <= c * bill other.
