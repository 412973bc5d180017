;; The wave step of integrate.ts, four cells at a time. Sums are 32 bits wide, and narrowing them saturates.
(module
  (memory (export "memory") 1)

  ;; Addresses are in bytes. The older grid lies $gap bytes after the newer. It runs from $cell to $end straight
  ;; through the side columns, and up to three cells beyond; the caller sets the outer ring back to zero.
  (func (export "integrate") (param $cell i32) (param $end i32) (param $row i32) (param $gap i32) (param $shift i32)
    (local $v v128)
    (loop $next
      (local.set $v
        (i32x4.sub
          (i32x4.shr_s
            (i32x4.add
              (i32x4.add
                (v128.load16x4_s (i32.sub (local.get $cell) (local.get $row)))
                (v128.load16x4_s (i32.add (local.get $cell) (local.get $row))))
              (i32x4.add
                (v128.load16x4_s (i32.sub (local.get $cell) (i32.const 2)))
                (v128.load16x4_s (i32.add (local.get $cell) (i32.const 2)))))
            (i32.const 1))
          (v128.load16x4_s (i32.add (local.get $cell) (local.get $gap)))))
      (local.set $v (i32x4.sub (local.get $v) (i32x4.shr_s (local.get $v) (local.get $shift))))
      (v128.store64_lane 0
        (i32.add (local.get $cell) (local.get $gap))
        (i16x8.narrow_i32x4_s (local.get $v) (local.get $v)))
      (local.set $cell (i32.add (local.get $cell) (i32.const 8)))
      (br_if $next (i32.lt_u (local.get $cell) (local.get $end))))))
