== a loop is rotated, and repeats a sum | accepted
proc @f (p, n) -> i64 =
  fun done () = return 0
  and head (i) = let a = p + i in let c = i < n in
    fun body () = store(a, i); let j = i + 8 in head (j)
    in if c then body () else done ()
  in head (0)
=>
proc @f (p, n) -> i64 =
  fun done () = return 0
  and again () = let a = p + i in body ()
  and body () = store(a, i); let j = i + 8 in head (j)
  and head (i) = let a = p + i in let c = i < n in if c then again () else done ()
  and head__2 (i) = let a = p + i in let c = i < n in if c then again () else done ()
  in head__2 (0)

== the copy gets another argument | same path
in head__2 (0) ~> in head__2 (8)

== the copy has another let | same lets
head__2 (i) = let a = p + i in let c = i < n ~> head__2 (i) = let a = p + i in let c = i <= n

== the copy has lost a let | same lets
head__2 (i) = let a = p + i in ~> head__2 (i) =

== the copy's arms are exchanged | same path
head__2 (i) = let a = p + i in let c = i < n in if c then again () else done () ~> head__2 (i) = let a = p + i in let c = i < n in if c then done () else again ()

== another sum is repeated | same lets
again () = let a = p + i ~> again () = let a = p + n

== a let is repeated before it has run | same lets
again () = let a = p + i ~> again () = let j = i + 8

== new blocks go round for ever | same path
p + i in body () ~> p + i in again ()

== a loop gets a second version | accepted
proc @f (p, q, n) -> i64 =
  fun done () = return 0
  and loop (i) = store(p, i); let j = i + 1 in let c = j < m in if c then loop (j) else done ()
  in let m = add(n, 1) {nowrap} in loop (0)
=>
proc @f (p, q, n) -> i64 =
  fun done () = return 0
  and loop (i) = store(p, i); let j = i + 1 in let c = j < m in if c then loop (j) else done ()
  and loop__2 (i) = store(p, i); let j = i + 1 in let c = j < m in if c then loop__2 (j) else done ()
  in let m = add(n, 1) {nowrap} in let fixed = freeze(m) in let d = p - q in let far = d > fixed in
  if far then loop (0) else loop__2 (0)

== its test may be poison | defined
d > fixed ~> d > m

== its test may overflow | defined
let d = p - q ~> let d = sub(p, q) {nowrap}

== its test loads | same lets
let d = p - q ~> let d = load(q)

== its test divides | same lets
let d = p - q ~> let d = divu(p, q)

== its test reads what the loop binds | well-scoped
let d = p - q ~> let d = p - j

== one arm skips the loop | same path
else loop__2 (0) ~> else done ()

== a loop is unswitched | accepted | loop:test:0 loop__2:test:1
proc @f (p, x, n) -> i64 =
  fun done () = return 0
  and loop (i) = let c = y < 5 in
    fun yes () = store(p, i); next ()
    and next () = let j = i + 1 in let more = j < n in if more then loop (j) else done ()
    in if c then yes () else next ()
  in let y = add(x, 1) {nowrap} in loop (0)
=>
proc @f (p, x, n) -> i64 =
  fun done () = return 0
  and loop (i) = let c = y < 5 in yes ()
  and yes () = store(p, i); next ()
  and next () = let j = i + 1 in let more = j < n in if more then loop (j) else done ()
  and loop__2 (i) = let c = y < 5 in next__2 ()
  and next__2 () = let j = i + 1 in let more = j < n in if more then loop__2 (j) else done ()
  in let y = add(x, 1) {nowrap} in let early = y < 5 in if early then loop (0) else loop__2 (0)

== on another test | defined
early = y < 5 ~> early = y < 6

== on another test, which is no poison | decided
early = y < 5 ~> early = x < 5

== the wrong way round | decided
then loop (0) else loop__2 (0) ~> then loop__2 (0) else loop (0)

== and one version goes on in the other | decided
then loop__2 (j) ~> then loop (j)

== past an action, though the test may be poison | defined
let c = y < 5 in ~> store(p, 1) {volatile}; let c = y < 5 in

== past an action, with the test frozen | accepted
let c = y < 5 in ~> store(p, 1) {volatile}; let c = y < 5 in
if early ~> let frozen = freeze(early) in if frozen

== a loop is unrolled | accepted | loop__2:count:0:0 loop:count:1:1
proc @f (p) -> i64 =
  fun done () = return 0
  and loop (a) = store(a, 0); let b = a + 8 in let c = b != end in if c then loop (b) else done ()
  in let end = p + 16 in loop (p)
=>
proc @f (p) -> i64 =
  fun done () = return 0
  and loop__2 (a) = store(a, 0); let b = a + 8 in let c = b != end in loop (b)
  and loop (a) = store(a, 0); let b = a + 8 in let c = b != end in done ()
  in let end = p + 16 in loop__2 (p)

== too few times | decided
p + 16 ~> p + 24

== too many times | decided
p + 16 ~> p + 8

== and the witness lies about the trips | decided | loop__2:count:0:1 loop:count:1:2
p + 16 ~> p + 24

== and the first copy is skipped | decided | loop:count:1:1
in loop__2 (p) ~> in loop (p)

== a state goes straight to the next | accepted | step:constant:1 step__2:constant:0
proc @f (p) -> i64 =
  fun step (state) =
    fun even () = store(p, 0); step (1)
    and odd () = store(p, 1); step (0)
    in switch state case 0 then even () else odd ()
  in step (0)
=>
proc @f (p) -> i64 =
  fun step (state) = even ()
  and step__2 (state) = odd ()
  and even () = store(p, 0); step__2 (1)
  and odd () = store(p, 1); step (0)
  in step (0)

== or to the wrong one | decided | step:constant:1
step__2 (1) ~> step (1)

== or from a state that is unknown | decided
in step (0) ~> in step (p)

== a jump is threaded | accepted | join__2:arrival:0
proc @f (x, y) -> i64 =
  fun join (z) = let c = z < 10 in fun yes () = return 1 and no () = return 2 in if c then yes () else no ()
  in let small = x < 10 in if small then join (x) else join (y)
=>
proc @f (x, y) -> i64 =
  fun join (z) = let c = z < 10 in if c then yes () else no ()
  and join__2 (z) = let c = z < 10 in yes ()
  and yes () = return 1 and no () = return 2
  in let small = x < 10 in if small then join__2 (x) else join (y)

== by a relation | accepted
< 10 ~> < y

== though one number goes the other way | decided
small = x < 10 ~> small = x <= 10

== by a relation of the other kind | decided
small = x < 10 ~> small = ltu(x, y)
z < 10 ~> z < y

== for an edge that knows nothing | decided
join__2 (x) else join (y) ~> join__2 (x) else join__2 (y)

== an old comparison is tested early, whose operand has been tested before | accepted | loop:test:0 loop__2:test:1
proc @f (p, x) -> i64 =
  fun done () = return 0
  and before () = loop ()
  and loop () = store(p, 1) {volatile}; if c then loop () else done ()
  in let y = add(x, 1) {nowrap} in let c = y < 5 in if y then before () else done ()
=>
proc @f (p, x) -> i64 =
  fun done () = return 0
  and before () = if c then loop () else loop__2 ()
  and loop () = store(p, 1) {volatile}; loop ()
  and loop__2 () = store(p, 1) {volatile}; done ()
  in let y = add(x, 1) {nowrap} in let c = y < 5 in if y then before () else done ()

== or has not | defined
if y then ~> if x then
