== a small callee, which then goes | inline flow prune
proc @square (x) -> i64 {local} = return x * x
proc @f (a) -> i64 = let r = call.i64 @square(a) in return r + 1
=>
proc @f (a) -> i64 = return a * a + 1

== callees that forbid it or may be replaced | inline
proc @g (x) -> i64 {local, noinline} = return x
proc @h (x) -> i64 {weak} = return x
proc @f (a) -> i64 = let r = call.i64 @g(a) in let s = call.i64 @h(r) in return s
=> unchanged

== a callee changes only its own copy of an aggregate | inline flow prune
proc @g (s byval {size 8, align 8, i64 0}) -> i64 {local} = store(s, 1); return 2
proc @f (p) -> i64 = let r = call.i64 @g(p) {sig (i64 byval {size 8, align 8, i64 0}) -> i64} in return r
=>
proc @f (p) -> i64 = slot $copy {size 8, align 8} memcopy($copy, p, 8); store($copy, 1); return 2

== a product is accumulated | tail-recursion simplify dve
proc @f (n) -> i64 = if n <= 0 then return 1 else let m = n + -1 in let r = call.i64 @f(m) in return n * r
=>
proc @f (n0) -> i64 = fun again (n, acc) = if n <= 0 then return acc else let m = n + -1 in again (m, n * acc) in again (n0, 1)

== a difference is not | tail-recursion
proc @f (n) -> i64 = if n <= 0 then return 1 else let r = call.i64 @f(n - 1) in return n - r
=> unchanged

== a frame that the inner call can see is not reused | tail-recursion
proc @f (p, n) -> i64 =
  slot $s {size 8, align 8}
  store($s, n); if n <= 0 then return load(p) else let r = call.i64 @f($s, n - 1) in return r
=> unchanged

== constant and unused arguments | arguments
proc @g (n, x, y) -> i64 {local} = return n * x
proc @f (a, b) -> i64 = let u = call.i64 @g(10, a, b) in let v = call.i64 @g(10, b, a) in return u + v
=>
proc @g (x) -> i64 {local} = return 10 * x
proc @f (a, b) -> i64 = let u = call.i64 @g(a) in let v = call.i64 @g(b) in return u + v

== a procedure that others may call keeps its parameters | arguments
proc @g (n, y) -> i64 = return n
proc @f (a) -> i64 = let u = call.i64 @g(10, a) in return u
=> unchanged

== unless the module is the whole program | internalise arguments
proc @g (n, y) -> i64 = return n
proc @f (a) -> i64 = let u = call.i64 @g(10, a) in return u
=>
proc @g () -> i64 {local} = return 10
proc @f (a) -> i64 = let u = call.i64 @g() in return u

== globals that are never written, or never read | globals simplify prune
data @limit {local, size 8, align 8} = "\x0a" data @calls {local, size 8, align 8}
proc @f (x) -> i64 = store(@calls, x); return load(@limit)
=>
proc @f (x) -> i64 = return 10

== a global whose address is stored | globals simplify
data @limit {local, size 8, align 8} = "\x0a"
proc @f (x) -> i64 = slot $s {size 8, align 8} store($s, @limit); store(load($s), x); return load(@limit)
=> unchanged

== equal and unused calls of a function | pure-calls
proc @g (x) -> i64 = return x * x
proc @f (x, y) -> i64 = let a = call.i64 @g(x) in let b = call.i64 @g(x) in let c = call.i64 @g(y) in return a + b
=>
proc @g (x) -> i64 = return x * x
proc @f (x, y) -> i64 = let a = call.i64 @g(x) in return a + a

== a call that may not come back | pure-calls
proc @g (x) -> i64 = fun spin () = if x == 3 then spin () else return 0 in spin ()
proc @f (x) -> i64 = let a = call.i64 @g(x) in return 0
=> unchanged
