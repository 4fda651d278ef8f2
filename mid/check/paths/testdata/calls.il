== a callee is copied | accepted | inlining
proc @g (x, y) -> i64 {local} = slot $t {size 8, align 8} store($t, x); let d = x - y in return d
proc @f (a, b) -> i64 = slot $own {size 8, align 8} let r = call.i64 @g(a, b) in store($own, r); return r
=>
proc @f (a, b) -> i64 =
  slot $own {size 8, align 8} slot $t2 {size 8, align 8}
  fun back (r) = store($own, r); return r
  and g (x2, y2) = store($t2, x2); let d2 = x2 - y2 in back (d2)
  in g (a, b)

== with its arguments exchanged | same lets
in g (a, b) ~> in g (b, a)

== with its operands exchanged | same lets
x2 - y2 ~> y2 - x2

== with another result | same path
back (d2) ~> back (x2)

== with a slot of the caller | same lets
store($t2, x2) ~> store($own, x2)

== with a slot that is too small | same lets
$t2 {size 8 ~> $t2 {size 4

== and the caller loses a let | same lets
back (r) = store($own, r); ~> back (r) =

== though it may be replaced | inlinable
{local} ~> {weak}

== though it forbids that | inlinable
{local} ~> {local, noinline}

== though it needs more of the processor | inlinable
{local} ~> {local, extensions "avx"}

== though it takes more arguments | inlinable
call.i64 @g(a, b) ~> call.i64 @g(a)

== though it looks at its frame | inlinable
let d = x - y ~> let d = frameaddr()

== though it calls setjmp | inlinable
proc @g ~> declare @setjmp {returnstwice} proc @g
let d = x - y ~> let d = call.i64 @setjmp(x)

== a callee gets its own aggregate, and gives its stack back | accepted | inlining
proc @g (s byval {size 8, align 8, i64 0}) {local} = let m = alloca(8, 8) in store(s, m); return
proc @f (p) = call @g(p) {sig (i64 byval {size 8, align 8, i64 0})}; return
=>
proc @f (p) =
  slot $copy {size 8, align 8}
  fun back () = stackrestore(end); return
  and g (s2) = let m2 = alloca(8, 8) in store(s2, m2); back ()
  in memcopy($copy, p, 8); let end = stacksave() in g ($copy)

== the aggregate is shared | same lets
g ($copy) ~> g (p)

== only half of it is copied | same lets
p, 8); ~> p, 4);

== the stack stays | same lets
stackrestore(end); ~>

== a last call becomes a jump | accepted | looping
proc @f (p, n) =
  slot $s {size 8, align 8}
  fun done () = return and more () = store($s, n); let m = n - 1 in call @f(p, m); return
  in if n then more () else done ()
=>
proc @f (p, n) =
  slot $s {size 8, align 8}
  fun again (p, n) = if n then more () else done ()
  and done () = return and more () = store($s, n); let m = n - 1 in again (p, m)
  in again (p, n)

== with other arguments | same lets
again (p, m) ~> again (p, n)

== though a store follows it | same lets
call @f(p, m); ~> call @f(p, m); store(p, m);
in again (p, m) ~> in store(p, m); again (p, m)

== though the callee may see the frame | own frame
store($s, n) ~> store(p, $s)

== though the procedure may be replaced | own frame
proc @f (p, n) = ~> proc @f (p, n) {weak} =

== a sum is accumulated | accepted | summing
proc @f (n) -> i64 =
  fun done () = return 7 and more () = let m = n - 1 in let r = call.i64 @f(m) in let s = add(r, n) {nowrap} in return s
  in if n then more () else done ()
=>
proc @f (n) -> i64 =
  fun again (n) = if n then more () else done ()
  and done () = let total = acc + 7 in return total
  and more () = let m = n - 1 in let r = copy(acc) in let s = r + n in let acc = copy(s) in again (m)
  in let acc = 0 in again (n)

== from another start | same path
let acc = 0 ~> let acc = 1

== and forgotten | same lets
let total = acc + 7 in return total ~> return 7

== and may overflow in its new order | same lets
let s = r + n ~> let s = add(r, n) {nowrap}

== though it doubles the result | same lets
add(r, n) {nowrap} ~> add(r, r) {nowrap}
r + n ~> r + r

== though it is a product | same lets
add(r, n) {nowrap} ~> mul(r, n) {nowrap}
r + n ~> r * n
