== an equal let replaces another | accepted | b=a
proc @f (x, y) -> i64 = let a = x + y in let b = y + x in let c = a * b in return c
=>
proc @f (x, y) -> i64 = let a = x + y in let c = a * a in return c

== the operands of a difference do not commute | stand-in | b=a
proc @f (x, y) -> i64 = let a = x - y in let b = y - x in let c = a * b in return c
=>
proc @f (x, y) -> i64 = let a = x - y in let c = a * a in return c

== the replacement may be poison where the let was not | stand-in | b=a
proc @f (x, y) -> i64 = let a = x + y {nowrap} in let b = x + y in return b
=>
proc @f (x, y) -> i64 = let a = x + y {nowrap} in return a

== a new promise | poison
proc @f (x, y) -> i64 = let a = x + y in return a
=>
proc @f (x, y) -> i64 = let a = x + y {nowrap} in return a

== another result | same operands
proc @f (x, y) -> i64 = let a = x + y in return a
=>
proc @f (x, y) -> i64 = return x

== counters that move in step | accepted | j=i b=a
proc @f (n) -> i64 = fun g (i, j) = let a = i + 1 in let b = j + 1 in let c = a < n in if c then g (a, b) else return b in g (0, 0)
=>
proc @f (n) -> i64 = fun g (i) = let a = i + 1 in let c = a < n in if c then g (a) else return a in g (0)

== counters that start apart | same operands | j=i b=a
proc @f (n) -> i64 = fun g (i, j) = let a = i + 1 in let b = j + 1 in let c = a < n in if c then g (a, b) else return b in g (0, 1)
=>
proc @f (n) -> i64 = fun g (i) = let a = i + 1 in let c = a < n in if c then g (a) else return a in g (0)

== a constant decides a branch | accepted | a=5 c=1
proc @f (n) -> i64 = fun g () = return n and h () = return 0 in let a = 2 + 3 in let c = a > 4 in if c then g () else h ()
=>
proc @f (n) -> i64 = fun g () = return n in g ()

== a wrong constant | stand-in | a=6 c=1
proc @f (n) -> i64 = fun g () = return n and h () = return 0 in let a = 2 + 3 in let c = a > 4 in if c then g () else h ()
=>
proc @f (n) -> i64 = fun g () = return n in g ()

== a selection for a branch | accepted
proc @f (c, x, y) -> i64 = fun j (r) = return r in if c then let d = x - y in j (d) else j (0)
=>
proc @f (c, x, y) -> i64 = fun j (r) = return r in let d = x - y in let s = select(c, d, 0) in j (s)

== a test within its own arm | accepted
proc @f (c, x, y) -> i64 = fun j (r) = return r in if c then j (x) else if c then j (y) else j (0)
=>
proc @f (c, x, y) -> i64 = fun j (r) = return r in let s = select(c, y, 0) in let t = select(c, x, s) in j (t)

== a selection with its arms exchanged | same operands
proc @f (c, x, y) -> i64 = fun j (r) = return r in if c then let d = x - y in j (d) else j (0)
=>
proc @f (c, x, y) -> i64 = fun j (r) = return r in let d = x - y in let s = select(c, 0, d) in j (s)

== a division above its guard | safe
proc @f (x, y) -> i64 = fun j (r) = return r in if y then let d = divu(x, y) in j (d) else j (0)
=>
proc @f (x, y) -> i64 = fun j (r) = return r in let d = divu(x, y) in let s = select(y, d, 0) in j (s)

== a division above a call that may not return | safe
proc @f (x, y) -> i64 = call @g(); let d = divu(x, y) in return d
=>
proc @f (x, y) -> i64 = let d = divu(x, y) in call @g(); return d

== a division above a loop that may not end | safe
proc @f (x, y) -> i64 = fun l (i) = let n = i * 3 in if n then l (n) else let d = divu(x, y) in return d in l (x)
=>
proc @f (x, y) -> i64 = let d = divu(x, y) in fun l (i) = let n = i * 3 in if n then l (n) else return d in l (x)

== and above one that does | accepted
proc @f (x, y) -> i64 = fun l (i) = let n = i + 1 in let c = n < x in if c then l (n) else let d = divu(x, y) in return d in l (0)
=>
proc @f (x, y) -> i64 = let d = divu(x, y) in fun l (i) = let n = i + 1 in let c = n < x in if c then l (n) else return d in l (0)
