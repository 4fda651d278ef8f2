== an empty block is skipped | accepted
proc @f (c, x) -> i64 = fun j (r) = return r and e (s) = j (s) in if c then e (1) else e (x)
=>
proc @f (c, x) -> i64 = fun j (r) = return r in if c then j (1) else j (x)

== with the arguments of another edge | same operands
proc @f (c, x) -> i64 = fun j (r) = return r and e (s) = j (s) in if c then e (1) else e (x)
=>
proc @f (c, x) -> i64 = fun j (r) = return r in if c then j (1) else j (1)

== a branch that matters is gone | same decisions
proc @f (c) -> i64 = fun g () = return 1 and h () = return 2 in fun k () = if c then g () else h () in if c then k () else h ()
=>
proc @f (c) -> i64 = fun g () = return 1 and h () = return 2 in fun k () = g () in if c then k () else h ()

== an endless loop is gone | cut point
proc @f (c) -> i64 = fun g () = return 1 and l () = if c then l () else g () in l ()
=>
proc @f (c) -> i64 = fun g () = return 1 in g ()

== a call is gone | same actions
proc @f (c) -> i64 = call @g(); return c
=>
proc @f (c) -> i64 = return c

== two calls are exchanged | same actions
proc @f (c) -> i64 = call @g(); call @h(); return c
=>
proc @f (c) -> i64 = call @h(); call @g(); return c

== two tests become one | accepted
proc @f (x) -> i64 = fun y () = return 1 and n () = return 0 in let a = x < 48 in if a then n () else let b = x > 57 in if b then n () else y ()
=>
proc @f (x) -> i64 = fun y () = return 1 and n () = return 0 in let a = x < 48 in let i = x + -48 in let c = leu(i, 9) in if c then y () else n ()

== whose range is too long | same decisions
proc @f (x) -> i64 = fun y () = return 1 and n () = return 0 in let a = x < 48 in if a then n () else let b = x > 57 in if b then n () else y ()
=>
proc @f (x) -> i64 = fun y () = return 1 and n () = return 0 in let a = x < 48 in let i = x + -48 in let c = leu(i, 10) in if c then y () else n ()

== a switch becomes a table | accepted
data @t {local, readonly, size 2, align 1} = "\x07\x09"
proc @f (x) -> i64 = fun j (r) = return r in switch x case 0 then j (7) case 1 then j (9) else j (0)
=>
proc @f (x) -> i64 = fun j (r) = return r and t () = let a = x + @t in let b = load.i8(a) in let e = sext.i64(b) in j (e) in let c = leu(x, 1) in if c then t () else j (0)

== with a wrong entry | same operands
data @t {local, readonly, size 2, align 1} = "\x07\x08"
proc @f (x) -> i64 = fun j (r) = return r in switch x case 0 then j (7) case 1 then j (9) else j (0)
=>
proc @f (x) -> i64 = fun j (r) = return r and t () = let a = x + @t in let b = load.i8(a) in let e = sext.i64(b) in j (e) in let c = leu(x, 1) in if c then t () else j (0)

== or read beyond its end | safe
data @t {local, readonly, size 2, align 1} = "\x07\x09"
proc @f (x) -> i64 = fun j (r) = return r in switch x case 0 then j (7) case 1 then j (9) else j (0)
=>
proc @f (x) -> i64 = fun j (r) = return r and t () = let a = x + @t in let b = load.i8(a) in let e = sext.i64(b) in j (e) in let c = leu(x, 2) in if c then t () else j (0)

== a jump table behind its guard | accepted | tables
proc @f (x) -> i64 = fun j (r) = return r in switch x case 1 then j (7) case 2 then j (9) else j (0)
=>
proc @f (x) -> i64 = let i = x + -1 in fun j (r) = return r and t () = switch i case 1 then j (9) else j (7) in let c = leu(i, 1) in if c then t () else j (0)

== a jump table without one | same decisions | tables
proc @f (x) -> i64 = fun j (r) = return r in switch x case 1 then j (7) case 2 then j (9) else j (0)
=>
proc @f (x) -> i64 = fun j (r) = return r in switch x case 1 then j (7) case 2 then j (9) else j (0)

== a way that leads only to a stuck block is gone | accepted
proc @f (c, x) -> i64 = fun s () = unreachable in fun e () = s () in fun j (r) = e () in if c then let y = call.i64 @g() in j (y) else j (x)
=>
proc @f (c, x) -> i64 = let y = call.i64 @g() in unreachable

== but not one that may also return | same actions
proc @f (c, x) -> i64 = fun s () = unreachable and r () = return 0 in fun j () = if x then s () else r () in if c then call @g(); j () else j ()
=>
proc @f (c, x) -> i64 = call @g(); return 0

== nor one that acts first | same actions
proc @f (c, x) -> i64 = fun s () = unreachable in fun j () = call @h(); s () in if c then return 0 else j ()
=>
proc @f (c, x) -> i64 = return 0
