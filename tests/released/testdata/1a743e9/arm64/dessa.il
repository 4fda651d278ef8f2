il 1
target arm64

data @table {tentative, size 16, align 4}
data @version {tentative, size 4, align 4}
data @own {threadlocal, size 4, align 4} = "\x05"
data @own_zero {threadlocal, size 4, align 4}
data @kept {hidden, used, size 4, align 4} = "\x03"
data @entry {section "entries", readonly, size 4, align 4} = "\v"
data @words {local, readonly, size 16, align 8} = @.str.19,
  @.str.20+1
data @.str.19 {local, readonly, size 5, align 1} = "zero"
data @.str.20 {local, readonly, size 4, align 1} = "one"
data @seven {local, size 4, align 4} = "\a"
data @counter {local, size 4, align 4}
data @back {local, size 312, align 8}
data @started {local, size 4, align 4}
data @.str.30 {local, readonly, size 8, align 1} = "end %d\n"
data @.str.39 {local, readonly, size 11, align 1} = "arrays %d\n"
data @.str.41 {local, readonly, size 24, align 1} = "symbols %d %d %d %d %d\n"
data @.str.42 {local, readonly, size 18, align 1} = "threads %d %d %d\n"
data @.str.43 {local, readonly, size 15, align 1} = "data %d %s %d\n"
data @.str.44 {local, readonly, size 19, align 1} = "calls %d %g %d %d\n"
data @.str.45 {local, readonly, size 26, align 1} = "numbers %d %d %.3f %.2Lf\n"

proc @replaced () -> i32 {weak} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  %x0: i64 := copy.i32(1);
  ret(%x0) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}

proc @first () {local} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  %x0 := adrp.i64(@started);
  %x1: i64 := copy.i32(1);
  str.i32.i32(%x0, @started, 0:i32, %x1) {class 3};
  ret() {clobbers (x0..x15, v0..v7, v16..v30)}

proc @second () {local} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  %x0 := adrp.i64(@started);
  %x1: i64 := ldr.i32.i32(%x0, @started, 0:i32) {class 3};
  %x1 := ubfm.i32(%x1, 0:i32, 31:i32, 1:i32);
  str.i32.i32(%x0, @started, 0:i32, %x1) {class 3};
  ret() {clobbers (x0..x15, v0..v7, v16..v30)}

proc @last () {local} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  %x0 := adrp.i64(@started);
  %x1: i64 := ldr.i32.i32(%x0, @started, 0:i32) {class 3};
  %x0 := @.str.30;
  tailcall(@printf, %x0, %x1) {args (_, x0, x1), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)}

proc @sum () {noinline, align 32, sig (i32, ...) -> i32} =
  machine arm64
  slot $list {size 32, align 8}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  slot $unnamed {size 192, align 16}
  let %x0: i64, %x1: i64, %x2: i64, %x3: i64, %x4: i64, %x5: i64, %x6: i64, %x7: i64, %v0: i64x2, %v1: i64x2, %v2: i64x2, %v3: i64x2, %v4: i64x2, %v5: i64x2, %v6: i64x2, %v7: i64x2 = enter.i32() {results (x0, x1, x2, x3, x4, x5, x6, x7, v0, v1, v2, v3, v4, v5, v6, v7), clobbers (x0..x15, v0..v7, v16..v30)} in
  str.i64.i64($unnamed, 8, 0:i32, %x1, %x2);
  str.i64.i64($unnamed, 24, 0:i32, %x3, %x4);
  str.i64.i64($unnamed, 40, 0:i32, %x5, %x6);
  str.i64.i64($unnamed, 56, 0:i32, %x7);
  str.f128.f128($unnamed, 64, 0:i32, %v0, %v1);
  str.f128.f128($unnamed, 96, 0:i32, %v2, %v3);
  str.f128.f128($unnamed, 128, 0:i32, %v4, %v5);
  str.f128.f128($unnamed, 160, 0:i32, %v6, %v7);
  %x1 := $incoming;
  %x2 := $unnamed+64;
  str.i64.i64($list, 0, 0:i32, %x1, %x2);
  %x1 := copy.i32(-56);
  %x2 := $unnamed+192;
  str.i64.i64($list, 16, 0:i32, %x2);
  %x2 := copy.i32(-128);
  str.i32.i32($list, 24, 0:i32, %x1, %x2);
  %x1 := ldr.i32.i32($list, 24, 0:i32);
  %x1 := add.i32(%x1, 16:i32, 0:i32);
  %x2 := csel_cmp.i32.i32(%x1, 0:i32, %x1, 0:i32, 0:i32) {les};
  str.i32.i32($list, 24, 0:i32, %x2);
  let %x3, %x4 = ldr.i64.i64($list, 0, 0:i32) in
  %x2 := add.i64(%x4, %x2, 3584:i32);
  %x2 := add.i64(%x2, -16, 0:i32);
  %x4 := add.i64(%x3, 16, 0:i32);
  %x4 := csel_cmp.i64.i32(%x3, %x4, %x1, 0:i32, 0:i32) {les};
  str.i64.i64($list, 0, 0:i32, %x4);
  %x1 := csel_cmp.i64.i32(%x2, %x3, %x1, 0:i32, 0:i32) {les};
  %x1 := ldr.i32.i32(%x1, 0, 0:i32);
  if cbz.void.i32(%x0) {ne} then
    fun b1 () =
      %x2 := ldr.i32.i32($list, 24, 0:i32);
      %x2 := add.i32(%x2, 8:i32, 0:i32);
      %x3 := csel_cmp.i32.i32(%x2, 0:i32, %x2, 0:i32, 0:i32) {les};
      str.i32.i32($list, 24, 0:i32, %x3);
      let %x4, %x5 = ldr.i64.i64($list, 0, 0:i32) in
      %x3 := add.i64(%x5, %x3, 3584:i32);
      %x3 := add.i64(%x3, -8, 0:i32);
      %x5 := add.i64(%x4, 8, 0:i32);
      %x5 := csel_cmp.i64.i32(%x4, %x5, %x2, 0:i32, 0:i32) {les};
      str.i64.i64($list, 0, 0:i32, %x5);
      %x2 := csel_cmp.i64.i32(%x3, %x4, %x2, 0:i32, 0:i32) {les};
      %x2 := ldr.i32.i32(%x2, 0, 0:i32);
      %x1 := add.i32(%x1, %x2, 0:i32);
      %x0 := add.i32(%x0, -1:i32, 0:i32);
      fun b2 () =
        b1 ()
      in
      if cbz.void.i32(%x0) {ne} then b2 ()
      else
        %x0 := %x1;
        ret(%x0) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}
    in
    b1 ()
  else
    %x0 := %x1;
    ret(%x0) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}

proc @add () {noinline, sig (i64 restrict, i64 restrict, i32)} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  let %x0, %x1, %x2 = enter.i64() {results (x0, x1, x2), clobbers (x0..x15, v0..v7, v16..v30)} in
  if b_cmp.void.i32(%x2, 0:i32, 0:i32) {gts} then
    %x3 := ubfm.i64(%x2, 0:i32, 32:i32, 0:i32);
    fun b1 () =
      %x2 := ubfm.i64(%x2, 0:i32, 32:i32, 0:i32);
      fun b2 () remainder =
        %x4: i64 := ldr.i32.i32(%x1, %x2, 2:i32) {class 3};
        %x5: i64 := ldr.i32.i32(%x0, %x2, 2:i32) {class 3};
        %x4 := add.i32(%x5, %x4, 0:i32);
        str.i32.i32(%x0, %x2, 2:i32, %x4) {class 3};
        %x2 := add.i64(%x2, 1, 0:i32);
        fun b3 () =
          b2 ()
        in
        if b_cmp.void.i64(%x2, %x3, 0:i32) {lts} then b3 ()
        else
          ret() {clobbers (x0..x15, v0..v7, v16..v30)}
      in
      b2 ()
    in
    if b_cmp.void.i32(%x2, 8:i32, 0:i32) {geu} then
      %x2 := and.1.i64(%x3, -8, 0:i32);
      %x4 := add.i64(%x1, %x2, 2:i32);
      %x5 := %x1;
      %x6 := %x0;
      fun b4 () =
        let %x5, %v0: i64x2, %v1: i64x2 = ldr_update.i64.f128(%x5, 32, 1280:i32) in
        let %v2: i64x2, %v3: i64x2 = ldr.i32x4.f128(%x6, 0, 0:i32) in
        %v0 := vadd.i32x4.i32x4(%v2, %v0);
        %v1 := vadd.i32x4.i32x4(%v3, %v1);
        %x6 := str_update.i64.f128(%x6, 32, 1280:i32, %v0, %v1);
        fun b5 () =
          b4 ()
        in
        if b_cmp.void.i64(%x5, %x4, 0:i32) {ne} then b5 ()
        else
          fun b6 () =
            b1 ()
          in
          if b_cmp.void.i64(%x2, %x3, 0:i32) {ne} then b6 ()
          else
            ret() {clobbers (x0..x15, v0..v7, v16..v30)}
      in
      b4 ()
    else
      %x2 := copy.i32(0);
      b1 ()
  else
    ret() {clobbers (x0..x15, v0..v7, v16..v30)}

proc @leave () {local, noinline, sig (i32)} =
  machine arm64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  %x0: i64 := enter.i32() {results (x0), clobbers (x0..x15, v0..v7, v16..v30)};
  %x1 := %x0;
  %x0 := @back;
  call.1(@longjmp, %x0, %x1) {args (_, x0, x1), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  unreachable

proc @recover () -> i32 {local, noinline} =
  machine arm64
  slot $steps {size 4, align 4}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  str.i32.i32($steps, 0, 0:i32, 0:i32) {volatile, class 3};
  %x0 := @back;
  %x0 := call.1.i32(@setjmp, %x0) {args (_, x0), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  fun case.1 () =
    %x0 := ldr.i32.i32($steps, 0, 0:i32) {volatile, class 3};
    %x0 := add.i32(%x0, 1:i32, 0:i32);
    str.i32.i32($steps, 0, 0:i32, %x0) {volatile, class 3};
    %x0 := adrp.i64(@seven);
    %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
    call.1(@leave, %x0) {args (_, x0), clobbers (x0), wide (v8..v15)};
    case.2 ()
  and case.2 () =
    %x0 := ldr.i32.i32($steps, 0, 0:i32) {volatile, class 3};
    %x0 := add.i32(%x0, 10:i32, 0:i32);
    ret(%x0) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}
  in
  if cbz.void.i32(%x0) {eq} then case.1 ()
  else
    %x0 := add.i32(%x0, -5:i32, 0:i32);
    fun b1 () =
      case.2 ()
    in
    if b_cmp.void.i32(%x0, 3:i32, 0:i32) {leu} then b1 ()
    else
      fun default () =
        trap
      in
      default ()

proc @arrays () {local, sig (i32)} =
  machine arm64_fp
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  %x0: i64 := enter.i32() {results (x0), clobbers (x0..x15, v0..v7, v16..v30)};
  %x19 := %x0;
  %x20 := sbfm.i64(%x19, 0:i32, 32:i32, 0:i32);
  %x21 := ubfm.i64(%x20, 0:i32, 62:i32, 2:i32);
  %x0 := %x21;
  %x0 := call.1.i64(@malloc, %x0) {args (_, x0), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x1 := getreg.i64(31:i32);
  %x1 := alloca.i64(%x21);
  fun loop () =
    fun b1 () =
      done ()
    and done () =
      %x3 := %x0;
      %x2 := %x19;
      call.1(@add, %x0, %x1, %x2) {args (_, x0, x1, x2), clobbers (x0..x2), wide (v8..v15)};
      %x0 := %x3;
      %x0 := add.i64(%x0, %x20, 2:i32);
      %x1 := ldr.i32.i32(%x0, -4, 0:i32) {class 3};
      %x0 := @.str.39;
      %x0 := call.1.i32(@printf, %x0, %x1) {args (_, x0, x1), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
      ret() {clobbers (x0..x15, v0..v7, v16..v30)}
    in
    if b_cmp.void.i32(%x19, 0:i32, 0:i32) {gts} then
      fun b2 () =
        %x2 := sbfm.i64(%x2, 0:i32, 32:i32, 0:i32);
        fun b3 () remainder =
          %x3 := ubfm.i32(%x2, 0:i32, 31:i32, 1:i32);
          str.i32.i32(%x1, %x2, 2:i32, %x3) {class 3};
          str.i32.i32(%x0, %x2, 2:i32, %x3) {class 3};
          %x2 := add.i64(%x2, 1, 0:i32);
          fun b4 () =
            b3 ()
          and b5 () =
            done ()
          in
          if b_cmp.void.i64(%x2, %x20, 0:i32) {lts} then b4 ()
          else b5 ()
        in
        b3 ()
      in
      if b_cmp.void.i32(%x19, 8:i32, 0:i32) {geu} then
        %x2 := and.1.i64(%x20, -8, 0:i32);
        %x3 := copy.i32(0);
        %v0: i64x2 := vdup.i32x4(%x3);
        %x3 := copy.i32(2);
        %v0 := vins.i32x4(%v0, 1, %x3);
        %x3 := copy.i32(4);
        %v0 := vins.i32x4(%v0, 2, %x3);
        %x3 := copy.i32(6);
        %v0 := vins.i32x4(%v0, 3, %x3);
        %v1: i64x2 := copy.i32x4(0);
        %v0 := vadd.i32x4.i32x4(%v0, %v1);
        %x3 := add.i64(%x1, %x2, 2:i32);
        %v1 := copy.i32x4(8);
        %v2: i64x2 := copy.i32x4(16);
        %x4 := %x1;
        %x5 := %x0;
        fun b6 () =
          %v3: i64x2 := vadd.i32x4.i32x4(%v0, %v1);
          %x4 := str_update.i64.f128(%x4, 32, 1280:i32, %v0, %v3);
          %x5 := str_update.i64.f128(%x5, 32, 1280:i32, %v0, %v3);
          %v0 := vadd.i32x4.i32x4(%v0, %v2);
          fun b7 () =
            b6 ()
          in
          if b_cmp.void.i64(%x4, %x3, 0:i32) {ne} then b7 ()
          else
            fun b8 () =
              b2 ()
            and b9 () =
              done ()
            in
            if b_cmp.void.i64(%x2, %x20, 0:i32) {ne} then b8 ()
            else b9 ()
        in
        b6 ()
      else
        %x2 := copy.i32(0);
        b2 ()
    else b1 ()
  in
  if cbz.void.i64(%x0) {ne} then loop ()
  else unlikely
    call.1(@abort) {args (_), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
    unreachable

proc @main () -> i32 =
  machine arm64
  slot $tmp {size 16, align 8}
  slot $tmp.1 {size 4, align 4}
  slot $tmp.2 {size 40, align 8}
  slot $tmp.3 {size 16, align 8}
  slot $tmp.4 {size 16, align 8}
  slot $p {size 16, align 8}
  slot $s1 {size 40, align 8}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (x0..x15, v0..v7, v16..v30)};
  call.1(@fill) {args (_), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := @table;
  %x19: i64 := ldr.i32.i32(%x0, 12, 0:i32) {class 3};
  %x0 := @version;
  %x20: i64 := ldr.i32.i32(%x0, 0, 0:i32) {class 3};
  %x0 := call.1.i32(@replaced) {args (_), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x1 := @absent;
  %x4: i64 := csinc_cmp.i32.i64(0:i32, 0:i32, %x1, 0, 0:i32) {ne};
  %x1 := adrp.i64(@kept);
  %x5: i64 := ldr.i32.i32(%x1, @kept, 0:i32) {class 3};
  %x1 := %x19;
  %x2 := %x20;
  %x3 := %x0;
  %x0 := @.str.41;
  %x0 := call.1.i32(@printf, %x0, %x1, %x2, %x3, %x4, %x5) {args (_, x0, x1, x2, x3, x4, x5), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := threadaddr.i64(@own);
  %x1 := ldr.i32.i32(%x0, 0, 0:i32) {class 3};
  %x1 := add.i32(%x1, 1:i32, 0:i32);
  str.i32.i32(%x0, 0, 0:i32, %x1) {class 3};
  %x0 := threadaddr.i64(@own_zero);
  %x2 := ldr.i32.i32(%x0, 0, 0:i32) {class 3};
  %x0 := threadaddr.i64(@borrowed);
  %x3 := ldr.i32.i32(%x0, 0, 0:i32) {class 3};
  %x0 := @.str.42;
  %x0 := call.1.i32(@printf, %x0, %x1, %x2, %x3) {args (_, x0, x1, x2, x3), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := @__stop_entries;
  %x1 := @__start_entries;
  %x0 := sub.i64(%x0, %x1, 0:i32);
  %x19 := sbfm.i64(%x0, 2:i32, 62:i32, 0:i32);
  %x0 := adrp.i64(@seven);
  %x1 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %x1 := and.1.i32(%x1, 1:i32, 0:i32);
  %x2 := @words;
  %x20 := ldr.i64.i64(%x2, %x1, 3:i32) {class 4};
  %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %x0 := and.1.i32(%x0, 8:i32, 0:i32);
  %x0 := ldr.i64.i64(%x2, %x0, 3:i32) {class 4};
  %x0 := call.1.i64(@strlen, %x0) {args (_, x0), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x1 := %x19;
  %x2 := %x20;
  %x3 := %x0;
  %x0 := @.str.43;
  %x0 := call.1.i32(@printf, %x0, %x1, %x2, %x3) {args (_, x0, x1, x2, x3), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := adrp.i64(@seven);
  %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %x1 := 1;
  %x2 := 2;
  str.i64.i64($s1, 0, 0:i32, %x1, %x2);
  %x1 := 3;
  %x2 := 4;
  str.i64.i64($s1, 16, 0:i32, %x1, %x2);
  %x1 := 5;
  str.i64.i64($s1, 32, 0:i32, %x1);
  %x1 := 4612811918334230528;
  %x2 := copy.i32(0);
  %x3 := $s1;
  %v0: i64x2 := copy.f64(4.0);
  %v1: i64x2 := copy.f64(0.0);
  let %x0, %x1 = call.1.i64(@swap, %x0, %x1, %x2, %x3, %v0, %v1) {args (_, x0, x1, x2, x3, v0, v1), results (x0, x1), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)} in
  str.i64.i64($p, 0, 0:i32, %x0, %x1);
  %x19 := ldr.i32.i32($p, 0, 0:i32) {class 3, field 0 of 16};
  %v8: i64x2 := ldr.f64.f64($p, 8, 0:i32) {class 7, field 8 of 16};
  %x0 := adrp.i64(@seven);
  %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %x4 := add.i32(%x0, %x0, 1:i32);
  let %x1, %x2 = ldr.i64.i64($p, 0, 0:i32) in
  %x0 := copy.i32(2);
  %x3 := copy.i32(20);
  %x0 := call.1.i32(@total, %x0, %x1, %x2, %x3, %x4) {args (_, x0, x1, x2, x3, x4), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x2 := %x0;
  %x0 := call.1.i32(@recover) {args (_), results (x0), clobbers (x0), wide (v8..v15)};
  %x1 := %x19;
  %v0 := %v8;
  %x3 := %x0;
  %x0 := @.str.44;
  %x0 := call.1.i32(@printf, %x0, %x1, %v0, %x2, %x3) {args (_, x0, x1, v0, x2, x3), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := adrp.i64(@seven);
  %x1 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %x2 := @counter;
  %x3 := atomicadd.i32.i64(%x2, %x1);
  %x1 := @kept;
  %x3 := copy.i32(3);
  %x4 := copy.i32(4);
  %x5 := atomiccas.i32.i64(%x1, %x3, %x4);
  dmb();
  %x19 := ldar.i32.i64(%x2);
  %x1 := adrp.i64(@kept);
  %x20 := ldr.i32.i32(%x1, @kept, 0:i32) {class 3};
  %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %v0 := scvtf.f64.i32(%x0);
  %v0 := call.1.f64(@sin, %v0) {args (_, v0), results (v0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %v8 := %v0;
  %x0 := adrp.i64(@.const.0);
  %v0 := ldr.f128.f128(%x0, @.const.0, 0:i32) {class 8};
  [0]: i64x2 := copy.f128(%v0);
  %x0 := adrp.i64(@seven);
  %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %v0 := call.1.f128(@__floatsitf, %x0) {args (_, x0), results (v0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %v1 := %v0;
  %v0 := [0];
  %v0 := call.1.f128(@__multf3, %v0, %v1) {args (_, v0, v1), results (v0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := @.str.45;
  %x1 := %x19;
  %x2 := %x20;
  %v1 := %v0;
  %v0 := %v8;
  %x0 := call.1.i32(@printf, %x0, %x1, %x2, %v0, %v1) {args (_, x0, x1, x2, v0, v1), results (x0), clobbers (x0..x15, v0..v7, v16..v30), wide (v8..v15)};
  %x0 := adrp.i64(@seven);
  %x0 := ldr.i32.i32(%x0, @seven, 0:i32) {volatile, class 3};
  %x0 := add.i32(%x0, %x0, 1:i32);
  call.1(@arrays, %x0) {args (_, x0), clobbers (x0), wide (v8..v15)};
  %x0 := copy.i32(0);
  ret(%x0) {args (x0), clobbers (x0..x15, v0..v7, v16..v30)}

alias @total = @sum
declare @printf {leaf}
declare @longjmp {noreturn}
declare @setjmp {returnstwice}
declare @malloc {allocates, leaf}
declare @abort {noreturn, cold}
declare @fill
declare @absent {weak}
declare @borrowed {threadlocal}
declare @__stop_entries
declare @__start_entries
declare @strlen {nowrites, leaf}
declare @swap
declare @sin {nomemory, leaf}
data @.const.0 {local, readonly, size 16, align 16} = "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00@\xff?"
declare @memcpy
declare @memset
declare @__addtf3
declare @__subtf3
declare @__multf3
declare @__divtf3
declare @__eqtf2
declare @__lttf2
declare @__gttf2
declare @__letf2
declare @__getf2
declare @__unordtf2
declare @__extendsftf2
declare @__trunctfsf2
declare @__extenddftf2
declare @__trunctfdf2
declare @__extendxftf2
declare @__trunctfxf2
declare @__floatsitf
declare @__floatunsitf
declare @__fixtfsi
declare @__fixunstfsi
declare @__floatditf
declare @__floatunditf
declare @__fixtfdi
declare @__fixunstfdi
constructor @first 200
constructor @second 65535
destructor @last 65535
