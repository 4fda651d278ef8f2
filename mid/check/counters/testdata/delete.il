== the last value of a sum | accepted | t>last
proc @f (n, k) -> i64 =
  fun body (i, s) =
    let t = s + k in
    let j = i + 1 in
    let c = j < n in
    if c then body (j, t) else return t
  in
  let g = 0 < n in
  if g then body (0, 0) else return 0
=>
proc @f (n, k) -> i64 =
  let last = n * k in
  fun body (i, s) =
    let t = s + k in
    let j = i + 1 in
    let c = j < n in
    if c then body (j, t) else return last
  in
  let g = 0 < n in
  if g then body (0, 0) else return 0

== of the trip before | equal
return t ~> return s

== within the loop | equal
(j, t) else return last ~> (j, last) else return last

== of a loop that may go on at its limit | equal
j < n ~> j <= n

== an idle loop goes | accepted
proc @f (a, n) -> i64 =
  fun done () = return 0 in
  fun body (i) =
    let j = i + 1 in
    let c = j != n in
    if c then body (j) else done ()
  in
  body (0)
=>
proc @f (a, n) -> i64 =
  fun done () = return 0 in
  done ()

== one that may miss its limit | same blocks
i + 1 ~> i + 2

== one that stores | same blocks
let j ~> store(a, i); let j

== one that has another exit | same blocks
let j ~> if i == a then return 1 else let j
