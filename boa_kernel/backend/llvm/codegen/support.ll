; What generated code calls. A module gets only the paragraphs that it uses.
; A name after a dollar sign is a constant of cpython.py or module.py.

!0 = !{!"branch_weights", i32 2000, i32 1}
!1 = !{!"branch_weights", i32 1, i32 2000}

declare ptr @Py_BuildValue(ptr, ...) nounwind
declare void @Py_DecRef(ptr) nounwind
declare void @Py_IncRef(ptr) nounwind
declare void @_Py_Dealloc(ptr) nounwind
declare double @PyFloat_AsDouble(ptr) nounwind
declare i32 @PyList_Append(ptr, ptr) nounwind
declare i64 @PyLong_AsLongLong(ptr) nounwind
declare ptr @PyMem_Realloc(ptr, i64) nounwind
declare ptr @PyObject_CallFunction(ptr, ptr, ...) nounwind
declare ptr @PyObject_CallMethod(ptr, ptr, ptr, ...) nounwind
declare ptr @_PyObject_GC_New(ptr) nounwind
declare void @PyObject_GC_Track(ptr) nounwind
declare i64 @PyObject_Hash(ptr) nounwind
declare i32 @PyObject_RichCompareBool(ptr, ptr, i32) nounwind
declare ptr @PySequence_Repeat(ptr, i64) nounwind
declare ptr @PyThreadState_Get() nounwind
declare i32 @PyType_IsSubtype(ptr, ptr) nounwind memory(read)
declare void @PyUnicode_Append(ptr, ptr) nounwind
declare i32 @PyUnicode_Compare(ptr, ptr) nounwind memory(read)
declare ptr @PyUnicode_Concat(ptr, ptr) nounwind
declare ptr @PyUnicode_New(i64, i32) nounwind
declare i32 @PyUnicode_ReadChar(ptr, i64) nounwind memory(read) cold
declare ptr @PyUnicode_Substring(ptr, i64, i64) nounwind
declare i32 @PyUnstable_ThreadState_SetStackProtection(ptr, ptr, i64) nounwind
declare void @PyUnstable_ThreadState_ResetStackProtection(ptr) nounwind

; With nobuiltin, LLVM does not work these out in a way of its own, which could round differently.
declare double @sin(double) nobuiltin nounwind willreturn memory(none)
declare double @cos(double) nobuiltin nounwind willreturn memory(none)
declare double @tan(double) nobuiltin nounwind willreturn memory(none)
declare double @exp(double) nobuiltin nounwind willreturn memory(none)
declare double @log(double) nobuiltin nounwind willreturn memory(none)
declare double @pow(double, double) nobuiltin nounwind willreturn memory(none)
declare double @asin(double) nobuiltin nounwind willreturn memory(none)
declare double @acos(double) nobuiltin nounwind willreturn memory(none)
declare double @atan(double) nobuiltin nounwind willreturn memory(none)
declare double @atan2(double, double) nobuiltin nounwind willreturn memory(none)

; The address of Python's count of the calls that this thread may still nest.
@calls_left = internal global ptr null

; Lets Python go as deep as the native caller could.
define internal void @limit_calls(i32 %depth) alwaysinline {
  %count = load ptr, ptr @calls_left
  store i32 %depth, ptr %count
  ret void
}

; For Python of our own, which must run however deep the program is.
define internal void @allow_calls() alwaysinline {
  call void @limit_calls(i32 200)
  ret void
}

@three_numbers = private constant [4 x i8] c"LLL\00"

; Notes a call that an error is leaving. Python words the error afterwards.
define internal void @fail(i64 %place, i64 %first, i64 %second) cold noinline nounwind {
  %entry = call ptr (ptr, ...) @Py_BuildValue(ptr @three_numbers, i64 %place, i64 %first, i64 %second)
  %is_null = icmp eq ptr %entry, null
  br i1 %is_null, label %done, label %note
note:
  call i32 @PyList_Append(ptr @trace, ptr %entry)
  call void @Py_DecRef(ptr %entry)
  br label %done
done:
  ret void
}

@one_address = private constant [2 x i8] c"K\00"

; Runs a little Python, which takes interrupts and lets other threads run. True if that raised.
define internal i1 @poll() cold noinline nounwind {
  %here = call ptr @llvm.stacksave()
  call void @allow_calls()
  %answer = call ptr (ptr, ptr, ...) @PyObject_CallFunction(ptr @on_poll, ptr @one_address, ptr %here)
  call void @Py_DecRef(ptr %answer)
  %has_raised = icmp eq ptr %answer, null
  ret i1 %has_raised
}

; Sixteen elements count as one tick.
define internal i32 @charged(i32 %ticks, i64 %elements) alwaysinline {
  %cost = lshr i64 %elements, 4
  %narrow = trunc i64 %cost to i32
  %left = call i32 @llvm.usub.sat.i32(i32 %ticks, i32 %narrow)
  ret i32 %left
}

define internal void @announce_stack(ptr %stack, i64 %size) alwaysinline {
  %thread = call ptr @PyThreadState_Get()
  call i32 @PyUnstable_ThreadState_SetStackProtection(ptr %thread, ptr %stack, i64 %size)
  ret void
}

define internal void @announce_usual_stack() alwaysinline {
  %thread = call ptr @PyThreadState_Get()
  call void @PyUnstable_ThreadState_ResetStackProtection(ptr %thread)
  ret void
}

; Its fields are still to be filled. `%spares` is a Python list of unused structs of this class.
define internal noalias ptr @new_struct(ptr %class, ptr %spares) noinline nounwind {
  %count_at = getelementptr i8, ptr %spares, i64 $SIZE
  %count = load i64, ptr %count_at
  %is_empty = icmp eq i64 %count, 0
  br i1 %is_empty, label %allocate, label %reuse, !prof !1
reuse:
  %fewer = sub i64 %count, 1
  store i64 %fewer, ptr %count_at
  %items_at = getelementptr i8, ptr %spares, i64 $ITEMS
  %items = load ptr, ptr %items_at
  %last = getelementptr ptr, ptr %items, i64 %fewer
  %struct = load ptr, ptr %last
  ret ptr %struct
allocate:
  %new = call ptr @new_record(ptr %class)
  ret ptr %new
}

; Null if there is no memory. The fields must be filled before the cycle collector can next run.
; Even a record of numbers is tracked, since it refers to its class, and so to the session's globals.
define internal ptr @new_record(ptr %class) noinline nounwind {
  %record = call ptr @_PyObject_GC_New(ptr %class)
  %is_null = icmp eq ptr %record, null
  br i1 %is_null, label %done, label %track, !prof !1
track:
  call void @PyObject_GC_Track(ptr %record)
  br label %done
done:
  ret ptr %record
}

; For a struct whose count has reached 0. The fields that held other structs are null by now.
define internal void @free_struct(ptr %struct, ptr %spares) noinline nounwind {
  %count_at = getelementptr i8, ptr %spares, i64 $SIZE
  %count = load i64, ptr %count_at
  %is_full = icmp eq i64 %count, $SPARE_STRUCTS
  br i1 %is_full, label %free, label %keep, !prof !1
keep:
  store i32 1, ptr %struct
  %more = add i64 %count, 1
  store i64 %more, ptr %count_at
  %items_at = getelementptr i8, ptr %spares, i64 $ITEMS
  %items = load ptr, ptr %items_at
  %last = getelementptr ptr, ptr %items, i64 %count
  store ptr %struct, ptr %last
  ret void
free:
  call void @_Py_Dealloc(ptr %struct)
  ret void
}

; Lets a list or an `array.array` take one more element. False at the size limit, or out of memory.
define internal i1 @make_room(ptr %list, i64 %element_bytes, i64 %limit) noinline nounwind {
  %size_at = getelementptr i8, ptr %list, i64 $SIZE
  %size = load i64, ptr %size_at
  %capacity_at = getelementptr i8, ptr %list, i64 $CAPACITY
  %capacity = load i64, ptr %capacity_at
  %is_allowed = icmp slt i64 %size, %limit
  %is_full = icmp sge i64 %size, %capacity
  %must_grow = and i1 %is_allowed, %is_full
  br i1 %must_grow, label %grow, label %done
grow:
  %half = lshr i64 %size, 1
  %more = add i64 %half, 8
  %larger = add i64 %size, %more
  %bytes = mul i64 %larger, %element_bytes
  %items_at = getelementptr i8, ptr %list, i64 $ITEMS
  %items = load ptr, ptr %items_at
  %moved = call ptr @PyMem_Realloc(ptr %items, i64 %bytes)
  %has_failed = icmp eq ptr %moved, null
  br i1 %has_failed, label %failed, label %note
note:
  store ptr %moved, ptr %items_at
  store i64 %larger, ptr %capacity_at
  br label %done
done:
  ret i1 %is_allowed
failed:
  ret i1 false
}

; These two release their argument.
define internal i64 @as_integer(ptr %boxed) noinline {
  %value = call i64 @PyLong_AsLongLong(ptr %boxed)
  call void @Py_DecRef(ptr %boxed)
  ret i64 %value
}

define internal double @as_double(ptr %boxed) noinline {
  %value = call double @PyFloat_AsDouble(ptr %boxed)
  call void @Py_DecRef(ptr %boxed)
  ret double %value
}

; It has the sign of the divisor, which is not 0.
define internal i32 @floor_remainder(i32 %a, i32 %b) alwaysinline {
  %signs = or i32 %a, %b
  %is_usual = icmp sge i32 %signs, 0
  br i1 %is_usual, label %usual, label %negative, !prof !0
usual:
  %unsigned = urem i32 %a, %b
  ret i32 %unsigned
negative:
  %wide_a = sext i32 %a to i64
  %wide_b = sext i32 %b to i64
  %toward_zero = srem i64 %wide_a, %wide_b
  %shifted = add i64 %toward_zero, %wide_b
  %wide = srem i64 %shifted, %wide_b
  %result = trunc i64 %wide to i32
  ret i32 %result
}

; Gives a number beyond 16 bits if the power is, or if the exponent is not from 0 to 15.
define internal i64 @small_power(i64 %base, i64 %exponent) alwaysinline {
start:
  %is_small = icmp ult i64 %exponent, 16
  br i1 %is_small, label %test, label %beyond
test:
  %power = phi i64 [1, %start], [%next, %multiply]
  %left = phi i64 [%exponent, %start], [%fewer, %multiply]
  %is_done = icmp eq i64 %left, 0
  br i1 %is_done, label %done, label %multiply
multiply:
  %next = mul i64 %power, %base
  %fewer = sub i64 %left, 1
  %size = call i64 @llvm.abs.i64(i64 %next, i1 true)
  %fits = icmp ult i64 %size, 65536
  br i1 %fits, label %test, label %beyond
done:
  ret i64 %power
beyond:
  ret i64 65536
}

@getrandbits = private constant [12 x i8] c"getrandbits\00"

; The next 32 bits of a `random.Random`, or -1 if Python raised. This is the Mersenne Twister's
; tempering of a word that is ready. Python makes each new batch of 624.
define internal i64 @random_word(ptr %dice) alwaysinline {
  %index_at = getelementptr i8, ptr %dice, i64 $RANDOM_INDEX
  %index = load i32, ptr %index_at
  %is_ready = icmp ult i32 %index, 624
  br i1 %is_ready, label %temper, label %ask, !prof !0
temper:
  %next = add i32 %index, 1
  store i32 %next, ptr %index_at
  %words = getelementptr i8, ptr %dice, i64 $RANDOM_WORDS
  %word_at = getelementptr i32, ptr %words, i32 %index
  %a = load i32, ptr %word_at
  %a_shifted = lshr i32 %a, 11
  %b = xor i32 %a, %a_shifted
  %b_shifted = shl i32 %b, 7
  %b_masked = and i32 %b_shifted, u0x9D2C5680
  %c = xor i32 %b, %b_masked
  %c_shifted = shl i32 %c, 15
  %c_masked = and i32 %c_shifted, u0xEFC60000
  %d = xor i32 %c, %c_masked
  %d_shifted = lshr i32 %d, 18
  %word = xor i32 %d, %d_shifted
  %wide = zext i32 %word to i64
  ret i64 %wide
ask:
  call void @allow_calls()
  %boxed = call ptr (ptr, ptr, ptr, ...) @PyObject_CallMethod(ptr %dice, ptr @getrandbits, ptr @one_address, i64 32)
  %has_raised = icmp eq ptr %boxed, null
  br i1 %has_raised, label %failed, label %unbox
unbox:
  %asked = call i64 @as_integer(ptr %boxed)
  ret i64 %asked
failed:
  ret i64 -1
}

; Whether it is ASCII and has its characters right after its header, as all but a subclass's do.
define internal i1 @is_ascii(ptr %text) alwaysinline {
  %flags_at = getelementptr i8, ptr %text, i64 $STRING_FLAGS
  %flags = load i8, ptr %flags_at
  %wanted = and i8 %flags, $ASCII_FLAGS
  %are_set = icmp eq i8 %wanted, $ASCII_FLAGS
  ret i1 %are_set
}

; The index is known to be inside the string.
define internal i64 @code_at(ptr %text, i64 %index) alwaysinline {
  %is_ascii = call i1 @is_ascii(ptr %text)
  br i1 %is_ascii, label %ascii, label %other, !prof !0
ascii:
  %characters = getelementptr i8, ptr %text, i64 $ASCII_CHARACTERS
  %byte_at = getelementptr i8, ptr %characters, i64 %index
  %byte = load i8, ptr %byte_at
  %code = zext i8 %byte to i64
  ret i64 %code
other:
  %narrow = call i32 @PyUnicode_ReadChar(ptr %text, i64 %index)
  %wide = zext i32 %narrow to i64
  ret i64 %wide
}

; A borrowed string of one character.
define internal ptr @ascii_character(i64 %code) alwaysinline {
  %entry = getelementptr ptr, ptr @ascii, i64 %code
  %text = load ptr, ptr %entry
  ret ptr %text
}

; 0 if two strings are equal. Most that are not differ in length, or in their first character.
define internal i32 @difference(ptr %a, ptr %b) noinline nounwind willreturn memory(read) {
  %is_same = icmp eq ptr %a, %b
  br i1 %is_same, label %equal, label %glance
glance:
  %a_size_at = getelementptr i8, ptr %a, i64 $SIZE
  %b_size_at = getelementptr i8, ptr %b, i64 $SIZE
  %a_size = load i64, ptr %a_size_at
  %b_size = load i64, ptr %b_size_at
  %sizes_differ = icmp ne i64 %a_size, %b_size
  %a_is_ascii = call i1 @is_ascii(ptr %a)
  %b_is_ascii = call i1 @is_ascii(ptr %b)
  %are_ascii = and i1 %a_is_ascii, %b_is_ascii
  %a_first_at = getelementptr i8, ptr %a, i64 $ASCII_CHARACTERS
  %b_first_at = getelementptr i8, ptr %b, i64 $ASCII_CHARACTERS
  %a_first = load i8, ptr %a_first_at
  %b_first = load i8, ptr %b_first_at
  %firsts_differ = icmp ne i8 %a_first, %b_first
  %bytes_differ = and i1 %are_ascii, %firsts_differ
  %differ = or i1 %sizes_differ, %bytes_differ
  br i1 %differ, label %unequal, label %compare
compare:
  %order = call i32 @PyUnicode_Compare(ptr %a, ptr %b)
  ret i32 %order
equal:
  ret i32 0
unequal:
  ret i32 1
}

; Takes over the reference to the head, and gives one to the result, or null.
define internal ptr @appended(ptr %head, ptr %tail) alwaysinline {
  %slot = alloca ptr
  store ptr %head, ptr %slot
  call void @PyUnicode_Append(ptr %slot, ptr %tail)
  %joined = load ptr, ptr %slot
  ret ptr %joined
}

; The number in decimal, or null. It is written backward into a buffer.
define internal ptr @digits_of(i64 %number) noinline {
start:
  %buffer = alloca [24 x i8]
  %size = call i64 @llvm.abs.i64(i64 %number, i1 false)
  br label %digit
digit:
  %rest = phi i64 [%size, %start], [%tens, %digit]
  %end = phi i64 [24, %start], [%position, %digit]
  %position = sub i64 %end, 1
  %tens = udiv i64 %rest, 10
  %units = urem i64 %rest, 10
  %narrow = trunc i64 %units to i8
  %character = add i8 %narrow, 48
  %character_at = getelementptr i8, ptr %buffer, i64 %position
  store i8 %character, ptr %character_at
  %is_last = icmp eq i64 %tens, 0
  br i1 %is_last, label %sign, label %digit
sign:
  %minus_at = getelementptr i8, ptr %character_at, i64 -1
  store i8 45, ptr %minus_at
  %minus_one_if_negative = ashr i64 %number, 63
  %first = add i64 %position, %minus_one_if_negative
  %length = sub i64 24, %first
  %text = call ptr @PyUnicode_New(i64 %length, i32 127)
  %is_null = icmp eq ptr %text, null
  br i1 %is_null, label %done, label %fill
fill:
  %from = getelementptr i8, ptr %buffer, i64 %first
  %to = getelementptr i8, ptr %text, i64 $ASCII_CHARACTERS
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %from, i64 %length, i1 false)
  br label %done
done:
  ret ptr %text
}
