== a sum whose stores sink | accepted
data @g {size 16, align 8} data @h {size 8, align 8}
proc @f (p, n) -> i64 =
  fun done () = return 0
  and body (i) = let s = load(@g) in let t = s + i in store(@g, t); let u = load(@h) in let j = i + u in let c = j < n in if c then body (j) else done ()
  in body (0)
=>
data @g {size 16, align 8} data @h {size 8, align 8}
proc @f (p, n) -> i64 =
  let v = load.i64(@g) in
  fun done () = return 0
  and spill () = store(@g, v); done ()
  and body (i) = let s = v in let t = s + i in let v = t in let u = load(@h) in let j = i + u in let c = j < n in if c then body (j) else spill ()
  in body (0)
== past a load that may read them | promotion: a load
load(@h) ~> load(p)
== past a load of a part | promotion: a load
load(@h) ~> load(@g+7)
== past a load of a neighbour | accepted
load(@h) ~> load(@g+8)
== past a call | promotion: a call
load(@h) ~> call.i64 @k()
== and are lost | promotion: the edge
store(@g, v); ~>
== to another place | promotion: the edge
store(@g, v) ~> store(@h, v)
== from a cell that is loaded elsewhere | promotion: the cell is loaded
load.i64(@g) ~> load.i64(@h)
(@g, v) ~> (@h, v)
== though one is to another place | promotion: the accesses
store(@g, t) ~> store(@g+8, t)
== though one is volatile | promotion: the let
store(@g, t) ~> store(@g, t) {volatile}
== with a type of their own | promotion: the cell is accessed
load.i64(@g) ~> load.i64(@g) {class 3}
(@g, v) ~> (@g, v) {class 3}
== with another value | promotion: the let
let v = t ~> let v = s
== though a call may end the run before them | promotion: an exit
let t = s + i ~> let t = call.i64 @k(s)

== a cell whose stores stay | accepted
proc @f (p, q, n) -> i64 =
  fun done () = return 0
  and next () = let j = i + 1 in let c = j < n in if c then body (j) else done ()
  and write () = store(p, i) {class 4}; next ()
  and body (i) = let s = load(p) {class 4} in store(q, s) {class 5}; if s then write () else next ()
  in body (0)
=>
proc @f (p, q, n) -> i64 =
  let v = load.i64(p) {class 4} in
  fun done () = return 0
  and next () = let j = i + 1 in let c = j < n in if c then body (j) else done ()
  and write () = store(p, i) {class 4}; let v = i in next ()
  and body (i) = let s = v in store(q, s) {class 5}; if s then write () else next ()
  in body (0)
== beside a store of its type | promotion: a store
class 5 ~> class 4
== and is not kept up to date | promotion: a store
let v = i in ~>
== loaded before a call that may not return | promotion: the load of the cell
body (i) = ~> body (i) = call @k();

== a store that may not happen sinks | promotion: an exit
data @g {size 8, align 8}
proc @f (n) -> i64 =
  slot $s {size 8, align 8}
  fun done () = return 0
  and next () = let j = i + 1 in let c = j < n in if c then body (j) else done ()
  and write () = store(@g, i); next ()
  and body (i) = if i then write () else next ()
  in body (0)
=>
data @g {size 8, align 8}
proc @f (n) -> i64 =
  slot $s {size 8, align 8}
  let v = load.i64(@g) in
  fun done () = return 0
  and spill () = store(@g, v); done ()
  and next () = let j = i + 1 in let c = j < n in if c then body (j) else spill ()
  and write () = let v = i in next ()
  and body (i) = if i then write () else next ()
  in body (0)
== to a private slot | accepted
(@g ~> ($s
== to one that it may lie beyond | promotion: the load of the cell
(@g ~> ($s+4
== and gives a slot its type | promotion: an exit
(@g) ~> ($s) {class 4}
(@g, i) ~> ($s, i) {class 4}
(@g, v) ~> ($s, v) {class 4}

== a carried element | accepted
proc @f (a, b, n) -> i64 =
  fun done () = return 0
  and body (i) =
    let at = a + i in let x = load(at) in let y = x * 3 in let to = at + 8 in store(to, y);
    let j = i + 8 in let c = j < n in if c then body (j) else done ()
  in body (16)
=>
proc @f (a, b, n) -> i64 =
  let at_first = a + 16 in let v = load(at_first) in
  fun done () = return 0
  and body (i) =
    let old = v in
    let at = a + i in let x = old in let y = x * 3 in let to = at + 8 in store(to, y); let v = y in
    let j = i + 8 in let c = j < n in if c then body (j) else done ()
  in body (16)
== from another first trip | promotion: a new add
a + 16 ~> a + 0
== that is two trips ahead | promotion: the cell is given
at + 8 ~> at + 16
== that overlaps the one before | accepted
+ 8 ~> + 4
== that is overwritten before it is read | promotion: a store
+ 8 ~> + 4
let at = a + i in ~> let at = a + i in store.i8(at, 0);
== that is overwritten after it is read | accepted
let j = ~> store.i8(at, 0); let j =
== that is overwritten after it is stored | promotion: a store
let j = ~> store.i8(to, 0); let j =
== past a store to anywhere | promotion: a store
let j = ~> store(b, 0); let j =
== past a fill | promotion: a memset
let j = ~> memset(b, 0, n); let j =
== that no trip renews | promotion: a trip
let v = y in ~>
