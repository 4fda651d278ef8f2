== the larger of two | accepted | an_estimate
proc @f (c) -> i64 = fun g (x) = let y = x - 4 {nowrap} in let a = overestimate(y) in return a in if c then g (10) else g (20)
=>
proc @f (c) -> i64 = fun g (x) = let y = x - 4 {nowrap} in let a = 16 in return a in if c then g (10) else g (20)

== too little for one path | kept | an_estimate
proc @f (c) -> i64 = fun g (x) = let y = x - 4 {nowrap} in let a = overestimate(y) in return a in if c then g (10) else g (20)
=>
proc @f (c) -> i64 = fun g (x) = let y = x - 4 {nowrap} in let a = 15 in return a in if c then g (10) else g (20)

== too much for one path | kept | an_estimate
proc @f (c) -> i64 = let y = select(c, 10, 20) in let a = underestimate(y) in return a
=>
proc @f (c) -> i64 = let y = select(c, 10, 20) in let a = 11 in return a

== a counter that falls | accepted | an_estimate
proc @f (c) -> i64 = fun g (x) = let a = overestimate(x) in let y = x - 1 {nowrap} in if c then g (y) else return a in g (30)
=>
proc @f (c) -> i64 = fun g (x) = let a = 30 in let y = x - 1 {nowrap} in if c then g (y) else return a in g (30)

== a counter that rises | kept | an_estimate
proc @f (c) -> i64 = fun g (x) = let a = overestimate(x) in let y = x + 1 {nowrap} in if c then g (y) else return a in g (30)
=>
proc @f (c) -> i64 = fun g (x) = let a = 31 in let y = x + 1 {nowrap} in if c then g (y) else return a in g (30)

== a counter that may wrap | kept | an_estimate
proc @f (c) -> i64 = fun g (x) = let a = overestimate(x) in let y = x - 1 in if c then g (y) else return a in g (30)
=>
proc @f (c) -> i64 = fun g (x) = let a = 30 in let y = x - 1 in if c then g (y) else return a in g (30)

== a minimum has no floor | kept | an_estimate
proc @f (x) -> i64 = let y = mins(x, 8) in let a = underestimate(y) in return a
=>
proc @f (x) -> i64 = let y = mins(x, 8) in let a = 8 in return a

== a parameter | kept | an_estimate
proc @f (x) -> i64 = let a = overestimate(x) in return a
=>
proc @f (x) -> i64 = let a = 4611686018427387904 in return a
