== a copy in two pieces that overlap | accepted | blocks
proc @f (p, q) = memcopy(p, q, 7); return
=>
proc @f (p, q) = let a = load.i32(q) in let b = load.i32(q + 3) in store(p, a); store(p + 3, b); return

== a piece from the wrong place | same bytes | blocks
proc @f (p, q) = memcopy(p, q, 7); return
=>
proc @f (p, q) = let a = load.i32(q) in let b = load.i32(q + 2) in store(p, a); store(p + 3, b); return

== a byte too many | same bytes | blocks
proc @f (p, q) = memcopy(p, q, 7); return
=>
proc @f (p, q) = let a = load(q) in store(p, a); return

== a byte too few | same bytes | blocks
proc @f (p) = memset(p, 1, 5); return
=>
proc @f (p) = store.i32(p, 16843009); return

== a fill with another byte | same bytes | blocks
proc @f (p) = memset(p, 1, 4); return
=>
proc @f (p) = store.i32(p, 1); return

== a call with its operands exchanged | same bytes | blocks
proc @f (p, q, n) = memcopy(p, q, n); return
=>
proc @f (p, q, n) = call @memcpy(q, p, n); return

== a switch on the index | accepted | labels
data @t {local, readonly, size 2, align 1} = "\x02\x01"
proc @f (i) -> i64 = let s = i << 0 {nowrap} in let a = s + @t in let x = load.i8(a) in switch x case 1 then return 10 case 2 then return 20 else unreachable
=>
proc @f (i) -> i64 = let s = i << 0 {nowrap} in let a = s + @t in let x = load.i8(a) in switch i case 1 then return 10 case 0 then return 20 else unreachable

== into an array that may change | same decisions | labels
data @t {local, size 2, align 1} = "\x02\x01"
proc @f (i) -> i64 = let s = i << 0 {nowrap} in let a = s + @t in let x = load.i8(a) in switch x case 1 then return 10 case 2 then return 20 else unreachable
=>
proc @f (i) -> i64 = let s = i << 0 {nowrap} in let a = s + @t in let x = load.i8(a) in switch i case 1 then return 10 case 0 then return 20 else unreachable

== with the cases of the element | same decisions | labels
data @t {local, readonly, size 2, align 1} = "\x02\x01"
proc @f (i) -> i64 = let s = i << 0 {nowrap} in let a = s + @t in let x = load.i8(a) in switch x case 1 then return 10 case 2 then return 20 else unreachable
=>
proc @f (i) -> i64 = let s = i << 0 {nowrap} in let a = s + @t in let x = load.i8(a) in switch i case 0 then return 10 case 1 then return 20 else unreachable

== a variable gets its own value | accepted | reassignments
proc @f (x, y) -> i64 = return x
=>
proc @f (x, y) -> i64 = x := x; return x

== or another | same value | reassignments
proc @f (x, y) -> i64 = return x
=>
proc @f (x, y) -> i64 = x := y; return x
