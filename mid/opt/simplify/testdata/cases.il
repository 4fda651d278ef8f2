== a byte that is changed in place | simplify dve
proc @f (p, x: i32) -> i64 = store(p, trunc.i8(sext.i32(load.i8(p)) - x)); return 0
=>
proc @f (p, x: i32) -> i64 = store(p, load.i8(p) - trunc.i8(x)); return 0

== addresses that are known to be equal, or not | simplify dve
data @a {size 8, align 8} data @b {size 8, align 8}
proc @f () -> i64 =
  slot $s {size 8, align 8}
  return ((@a+6 - @a+2) + (ltu.i64(@a, @a+4) << 4)) + ((eq.i64(@a, @b) + eq.i64($s, 0)) + (ne.i64(@f, @a) << 8))
=>
data @a {size 8, align 8} data @b {size 8, align 8}
proc @f () -> i64 = return 276

== addresses that may be equal | simplify
data @a {size 8, align 8} data @b {size 8, align 8} data @s {readonly} = "x" data @t {readonly} = "x" declare @w {weak}
proc @f () -> i64 = return (eq.i64(@a+8, @b) ^ eq.i64(@s, @t)) ^ eq.i64(@w, 0)
=> unchanged

== addresses whose offsets may wrap, or reach null | simplify
data @a {size 8, align 8}
proc @f () -> i64 = return lts.i64(@a+0x7fffffffffffffff, @a) ^ eq.i64(@a-0x400000, 0)
=> unchanged

== an address in read-only data, but not a part of one | simplify dve
data @a {size 8, align 8} data @t {readonly, align 8} = @a+4
proc @f () -> i64 = return load(@t) ^ zext.i64(load.i32(@t+4))
=>
data @a {size 8, align 8} data @t {readonly, align 8} = @a+4
proc @f () -> i64 = return zext.i64(load.i32(@t+4)) ^ @a+4

== an arm that may be poison is frozen | simplify dve
proc @f (a: i32, b: i32) -> i32 =
  let n = a + 1 {nowrap} in let c = lts.i32(a, 2147483647) in let d = gts.i32(n, b) in return select(c, d, 0)
=>
proc @f (a: i32, b: i32) -> i32 =
  let n = a + 1 {nowrap} in let c = lts.i32(a, 2147483647) in let m = freeze(n) in let d = gts.i32(m, b) in return c & d

== what cannot be poison needs no freezing | simplify dve
proc @f (a, b) -> i64 = return freeze(a + b)
=>
proc @f (a, b) -> i64 = return a + b

== a volatile operation is not folded, merged, removed or speculated | simplify gvn sccp if-convert dve
proc @f (x: f64, c) -> f64 =
  let third = 1.0 / 3.0 {volatile} in let a = x * 2.0 {volatile} in let b = x * 2.0 {volatile} in
  fun join (r: f64) = return r in
  if c != 0 then let d = a + b {volatile} in join (d) else join (x)
=> unchanged
