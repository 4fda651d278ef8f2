== a sine and a cosine | accepted | sines
declare @sin {library} declare @cos {library} declare @sincos {library}
proc @f (x: f64, y: f64, p) -> f64 = let s = call.f64 @sin(x) in store(p, y); let c = call.f64 @cos(x) in return s
=>
declare @sin {library} declare @cos {library} declare @sincos {library}
proc @f (x: f64, y: f64, p) -> f64 =
  slot $r {size 16, align 8} call @sincos(x, $r, $r+8); let a = load.f64($r) in let b = load.f64($r+8) in
  let s = a in store(p, y); let c = b in return s
== that are swapped | sines
let c = b ~> let c = a
== of two angles | sines
@cos(x) ~> @cos(y)
== with a store that may be to errno between | sines
store(p, y) ~> store.i32(p, 0)
== which does not matter if they leave errno alone | accepted
store(p, y) ~> store.i32(p, 0)
@cos {library} ~> @cos {library, nomemory}
== that is the program's own | sines
@cos {library} ~> @cos
== in a slot that is too small | sines
size 16 ~> size 8

== a store that nothing reads | accepted | unread
proc @f (x) -> i64 = slot $s {size 8, align 8} store($s, x); return x
=>
proc @f (x) -> i64 = slot $s {size 8, align 8} return x
== but a load | unread
return x ~> let r = load($s) in return r
== but a callee | unread
return x ~> call @g($s); return x
== and that is volatile | unread
store($s, x) ~> store($s, x) {volatile}
== but perhaps the caller | unread
store($s, x) ~> store(x, x)
