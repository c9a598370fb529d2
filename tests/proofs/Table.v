(* The policies for every T, and the bounds that `batchsim bounds` prints. They are extracted
   too. *)
Require Export Rule.

(* With a longer window than it needs, a policy reads only a part of it. *)
Definition reserve_for T := reserve (lesser T (1 # 2)).
Definition reserve_ratio T := 2 - lesser T (1 # 2).

Definition relay T : policy :=
  if Qle_bool (9 # 10) T then relay_long
  else if Qle_bool (1 # 2) T then relay_short (lesser T (2 # 3))
  else reserve T.

Definition relay_ratio T :=
  if Qle_bool (9 # 10) T then 7 # 5
  else if Qle_bool (1 # 2) T then 1 + / (1 + 2 * lesser T (2 # 3))
  else 2 - T.

(* For T >= 4/3. *)
Definition assured_ratio T := 1 + 2 / (3 * T).

Definition up_to limit T ratio := if Qle_bool T limit then ratio else 0.

(* The highest of the bounds that hold for T. The last three come from the game. *)
Definition lower_bound T := fold_right greater 0
  [ up_to (2 # 3) T (2 - (3 # 2) * T);
    up_to 1 T (2 / (1 + T));
    up_to (24 # 32) T (47 # 41);
    up_to (48 # 48) T (35 # 31);
    up_to (32 # 16) T (133 # 125) ].
