#
# `make` builds @TARGET@. To link your own C with libprogram.a, add what `make libs` prints.

SOURCES = @SOURCES@
HEADERS = @HEADERS@
OBJECTS = $(SOURCES:.c=.o)

CFLAGS ?= -O2 -Wall -Wextra
# A fused multiply and add would round differently from the kernel.
LANGUAGE = -std=c11 -ffp-contract=off
LIBS = -pthread -ldl -lm

# `make GC=no` builds without the garbage collector.
GC := $(shell echo 'int main(void) { GC_INIT(); }' | \
	$(CC) $(CPPFLAGS) -include gc.h -x c - $(LDFLAGS) -lgc -o gc.probe 2>/dev/null && echo yes; \
	rm -f gc.probe)
ifeq ($(GC),yes)
LANGUAGE += -DBS_USE_GC
LIBS += -lgc
else
$(warning Without libgc, the program will never free any memory)
endif

all: @TARGET@

program: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LIBS)

libprogram.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $(OBJECTS)

%.o: %.c $(HEADERS)
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) -c $<

libs:
	@echo $(LIBS)

clean:
	rm -f $(OBJECTS) @TARGET@

.PHONY: all libs clean
