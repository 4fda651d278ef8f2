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

== a callee that has moved into its only caller keeps no body | inline flow
proc @g (x) -> i64 {local} = return x * x
proc @f (a) -> i64 = let r = call.i64 @g(a) in return r
=>
proc @g (x) -> i64 {local} = unreachable
proc @f (a) -> i64 = return a * a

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

== a constant goes down a chain of calls, and so does an unused result | arguments
proc @h (n, p) -> i64 {local} = store(p, n); return n
proc @g (n, p) -> i64 {local} = let r = call.i64 @h(n, p) in return r
proc @f (p) -> i64 = let u = call.i64 @g(10, p) in return 0
=>
proc @h (p) {local} = store(p, 10); return
proc @g (p) {local} = call @h(p); return
proc @f (p) -> i64 = call @g(p); return 0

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

== a function pointer that becomes a constant | inline flow inline-indirect flow prune
proc @twice (x) -> i64 {local} = return x + x
proc @apply (g, x) -> i64 {local} = let r = call.i64 g(x) in return r
proc @f (a) -> i64 = let r = call.i64 @apply(@twice, a) in return r
=>
proc @f (a) -> i64 = return a + a

== a callee that insists gives its stack back | always-inline flow prune
proc @g (n) -> i64 {local, alwaysinline} = let a = alloca(8, 8) in store(a, n); return load(a)
proc @f (x) -> i64 = let r = call.i64 @g(x) in return r
=>
proc @f (x) -> i64 = let end = stacksave() in let a = alloca(8, 8) in store(a, x); let r = load(a) in stackrestore(end); return r

== a procedure in itself, three levels deep | inline-recursion flow
proc @f (n) -> i64 = let r = call.i64 @g(n & 7) in return r
proc @g (n) -> i64 = if n then let r = call.i64 @g(n - 1) in return n - r else return 0
=>
proc @f (n) -> i64 = let r = call.i64 @g(n & 7) in return r
proc @g (a) -> i64 =
  if a then let b = a - 1 in fun back1 (r) = return a - r in
    if b then let c = b - 1 in fun back2 (r) = back1 (b - r) in
      if c then let d = c - 1 in fun back3 (r) = back2 (c - r) in
        if d then let r = call.i64 @g(d - 1) in back3 (d - r) else back3 (0)
      else back2 (0)
    else back1 (0)
  else return 0

== a plain tail call that swaps its arguments | tail-recursion simplify
proc @f (a, b) -> i64 = if b == 0 then return a else let r = call.i64 @f(b, remu(a, b)) in return r
=>
proc @f (a0, b0) -> i64 = fun again (a, b) = if b == 0 then return a else again (b, remu(a, b)) in again (a0, b0)

== a constant that a recursion only hands on | arguments
proc @g (n, k) -> i64 {local} = if n then let r = call.i64 @g(n - 1, k) in return r + k else return 0
proc @f (a) -> i64 = let r = call.i64 @g(a & 7, 5) in return r
=>
proc @g (n) -> i64 {local} = if n then let r = call.i64 @g(n - 1) in return r + 5 else return 0
proc @f (a) -> i64 = let r = call.i64 @g(a & 7) in return r

== what only data or a constructor names stays | prune
data @table = @g
proc @g () {local} = return
proc @h () {local} = return
proc @unused () {local} = call @unused(); return
proc @f () -> i64 = return 0
constructor @h 101
=>
data @table = @g
proc @g () {local} = return
proc @h () {local} = return
proc @f () -> i64 = return 0
