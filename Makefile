# Targets: all (the libraries), deps, demo, examples, check, validate, bench, lint, docs, bindings, settings,
# install, uninstall, dist, clean.
BUILD ?= build
LIB := $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
MPIEXEC ?= mpiexec

version = $(shell sed -n 's/^.define GF_VERSION_$(1) \([0-9]*\).*/\1/p' include/geoflow/core.h)
MAJOR := $(call version,MAJOR)
VERSION := $(MAJOR).$(call version,MINOR).$(call version,PATCH)

PACKAGES := build-essential pkg-config libpetsc-real-dev libslepc-real-dev libopenblas-dev libhdf5-openmpi-dev \
  openmpi-bin libcmocka-dev locales gfortran gmsh python3-h5py python3-matplotlib python3-mpi4py python3-pip \
  python3-setuptools python3-wheel git $(PACKAGES_FOR_CI)
GOALS := $(or $(MAKECMDGOALS),all)

.PHONY: all deps demo examples meshes check validate bench lint docs bindings settings install uninstall dist clean
.DELETE_ON_ERROR:
.SECONDARY:
all:

deps:
	@missing=$$(for p in $(PACKAGES); do dpkg-query -W -f '$${Status}' $$p 2>/dev/null | grep -q 'ok installed' || echo $$p; done); \
	[ -z "$$missing" ] && exit 0; \
	command -v apt-get >/dev/null || { echo "make deps needs apt-get; install the equivalents of: $(PACKAGES)" >&2; exit 1; }; \
	sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	$$sudo apt-get update && $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $$missing

clean:
	rm -rf $(BUILD) $(LIB)/libgeoflow.* $(LIB)/libgeoflow_fortran.a

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=geoflow-$(VERSION)/ -o $(BUILD)/geoflow-$(VERSION).tar.gz HEAD

docs:
	@mkdir -p $(BUILD)
	GF_VERSION=$(VERSION) GF_BUILD=$(BUILD) doxygen docs/Doxyfile

# Writes the Fortran module and the Python classes anew from the headers. Both are kept in the repository.
bindings:
	$(PYTHON) -B src/bindings/generate.py

BUILDING := $(filter-out deps clean dist docs bindings,$(GOALS))
PREPARING := $(filter deps clean,$(GOALS))
ifneq ($(BUILDING),)
ifneq ($(PREPARING),)
# Configuring must wait for "deps" or "clean", so a second make does the rest.
.PHONY: the-rest
$(BUILDING): the-rest ; @:
the-rest: $(PREPARING)
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(getconf _NPROCESSORS_ONLN)) $(BUILDING)
else

include $(BUILD)/config.mk
$(BUILD)/config.mk:
	./configure --build-dir=$(BUILD)

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-unused-parameter \
  -Wno-missing-field-initializers -Werror=implicit-function-declaration $(WERROR)
PUBLIC_FLAGS = -std=gnu11 $(WARNINGS) -Iinclude $(patsubst -I%,-isystem %,$(DEPENDENCY_CFLAGS))
SOURCE_FLAGS = $(PUBLIC_FLAGS) -Isrc $(FEATURES) -fPIC -fvisibility=hidden -fno-math-errno -fno-trapping-math
LINK_SHARED = $(LDFLAGS) -L$(LIB) -lgeoflow -Wl,-rpath,$(abspath $(LIB)) $(DEPENDENCY_LIBS)

SOURCES := $(sort $(shell find src -name '*.c'))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
SHARED := $(LIB)/libgeoflow.so
programs = $(patsubst %.c,$(BUILD)/%,$(sort $(shell find $(1) -name '$(2)*.c')))
EXAMPLES := $(call programs,examples,)
TESTS := $(call programs,test,test_)
VALIDATIONS := $(call programs,test,validate_)
BENCHMARKS := $(call programs,test,bench_)
MESHES := $(patsubst %.geo,$(BUILD)/%.msh,$(wildcard examples/*.geo))
TEST_MESHES := $(patsubst %.geo,$(BUILD)/%.msh,test/data/wake.geo test/coupler/tube.geo $(wildcard test/bench/*.geo))
CHECK_MESHES := $(BUILD)/test/data/ball.msh $(BUILD)/test/data/solids.msh $(BUILD)/test/coupler/cylinders.msh

all: $(SHARED) $(LIB)/libgeoflow.a

# The hot loops are in the files named *kernels.c. The checks of pointers that are left out there would take most of a
# sanitized build's time, and the address sanitizer checks each access anyway.
LIGHT_CHECKS := -fno-sanitize=alignment,null,object-size,pointer-overflow
$(BUILD)/src/%kernels.o: OPTIMIZE = $(if $(findstring -fsanitize,$(CFLAGS)),$(LIGHT_CHECKS),-O3)
$(BUILD)/src/%kernels.o: SOURCE_FLAGS += $(KERNEL_FLAGS)
$(BUILD)/src/%.o: src/%.c $(BUILD)/config.mk
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(SOURCE_FLAGS) $(CFLAGS) $(OPTIMIZE) -MMD -MP -c $< -o $@

$(LIB)/libgeoflow.a: $(OBJECTS)
	@mkdir -p $(@D)
	@echo "AR $@"
	@rm -f $@ && $(AR) qcs $@ $^

$(SHARED): $(OBJECTS) lib/geoflow.map
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(CFLAGS) -shared -Wl,-soname,libgeoflow.so.$(MAJOR) -Wl,--version-script=lib/geoflow.map $(OBJECTS) \
	  $(LDFLAGS) $(DEPENDENCY_LIBS) -o $@.$(VERSION)
	@ln -sf libgeoflow.so.$(VERSION) $@.$(MAJOR) && ln -sf libgeoflow.so.$(MAJOR) $@

examples: $(EXAMPLES) meshes
meshes: $(MESHES) $(CHECK_MESHES)
$(BUILD)/examples/%: examples/%.c | $(SHARED)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(PUBLIC_FLAGS) $(CFLAGS) -DMESH_FOLDER='"$(abspath $(@D))"' -MMD -MP $< -o $@ $(LINK_SHARED)

$(BUILD)/%.msh: %.geo
	@mkdir -p $(@D)
	gmsh -3 -v 1 $< -o $@

$(BUILD)/test/%: test/%.c | $(SHARED)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(PUBLIC_FLAGS) -Itest $(CFLAGS) -DBUILD_FOLDER='"$(abspath $(BUILD))"' -DTEST_FOLDER='"$(abspath test)"' \
	  -MMD -MP $< -o $@ $(LINK_SHARED) -lcmocka

# This one needs a locale with a decimal comma, and skips that test where none can be made.
$(BUILD)/test/core/test_host: | $(BUILD)/test/locales
$(BUILD)/test/locales:
	@mkdir -p $@ && { localedef -i de_DE -f ISO-8859-1 $@/de_DE || true; }

# This one stands in front of a BLAS routine.
$(BUILD)/test/core/test_threads: private LDFLAGS += -rdynamic

# These reach the library's insides, which only the static library shows.
INTERNAL := $(BUILD)/test/bench/bench_kernels $(call programs,test,test_internal_)
$(INTERNAL): $(BUILD)/%: %.c $(LIB)/libgeoflow.a
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(PUBLIC_FLAGS) -Isrc -Itest $(CFLAGS) -DBUILD_FOLDER='""' -MMD -MP $< $(LIB)/libgeoflow.a -o $@ $(LDFLAGS) \
	  $(DEPENDENCY_LIBS) -lcmocka

# The Fortran module, and the programs that use it, where configure has found a compiler.
FORTRAN_LIBRARY := $(if $(FORTRAN),$(LIB)/libgeoflow_fortran.a)
fortran_programs = $(if $(FORTRAN),$(patsubst %.f90,$(BUILD)/%_fortran,$(wildcard $(1)/*.f90)))
all: $(FORTRAN_LIBRARY)
examples: $(call fortran_programs,examples)
check: $(call fortran_programs,test/bindings)

# Compilers differ in the option that places a .mod file, but all write it to the working folder.
$(LIB)/libgeoflow_fortran.a: src/bindings/fortran/geoflow.f90 $(BUILD)/config.mk
	@mkdir -p $(@D) $(BUILD)/fortran
	@echo "FC $<"
	@cd $(BUILD)/fortran && $(FORTRAN) $(FFLAGS) -fPIC -c '$(abspath $<)'
	@rm -f $@ && $(AR) qcs $@ $(BUILD)/fortran/geoflow.o

$(BUILD)/%_fortran: %.f90 $(FORTRAN_LIBRARY) | $(SHARED)
	@mkdir -p $(@D)
	@echo "FC $<"
	@cd $(@D) && $(FORTRAN) $(FFLAGS) -I'$(abspath $(BUILD))/fortran' '$(abspath $<)' -o $(@F) \
	  -L'$(abspath $(LIB))' -lgeoflow_fortran $(LINK_SHARED) -ldl

RUN = BUILD='$(BUILD)' PYTHON='$(PYTHON)' MPIEXEC='$(MPIEXEC)' CC='$(CC)' FORTRAN='$(FORTRAN)' test/run
check: all examples $(CHECK_MESHES) $(TESTS)
	+@$(RUN) $(sort $(shell find test -name 'test_*.py')) $(TESTS)
validate: examples $(TEST_MESHES) $(VALIDATIONS)
	@RANKS=1 VERBOSE=1 TIME_LIMIT=7200 $(RUN) $(VALIDATIONS) $(sort $(shell find test -name 'validate_*.py'))
bench: examples $(BENCHMARKS) $(TEST_MESHES)
	@for program in $(BENCHMARKS); do RANKS=1 $(RUN) --plain $$program || exit 1; done
	@for ranks in 1 2; do printf 'sinker 128^3 on %s: ' $$ranks; \
	  $(RUN) --plain $(MPIEXEC) -n $$ranks $(BUILD)/examples/sinker -cells 128,128,128 | grep seconds; done
	@$(RUN) --plain $(MPIEXEC) -n 2 $(BUILD)/test/bench/bench_sphere
	@ONLY=LargeCantilever $(RUN) --plain $(MPIEXEC) -n 2 $(BUILD)/test/bench/bench_elements_3d
	@echo 'vocal fold, 2.1 ms:' && bash -c "time $(RUN) --plain $(BUILD)/examples/vocal_fold 2>/dev/null"

demo: $(BUILD)/examples/shell_convection
	@mkdir -p $(BUILD)/demo
	$< -rayleigh 1e5 -cells 48,224 -end_time 0.02 -output $(BUILD)/demo/shell
	$(PYTHON) examples/plot.py $(BUILD)/demo/shell.h5 $(BUILD)/demo/shell.png
	@echo "The picture is $(BUILD)/demo/shell.png; ParaView opens $(BUILD)/demo/shell.xdmf."

# Writes the manual's table of settings anew, from the library's own descriptions.
settings: $(SHARED)
	GEOFLOW_LIBRARY='$(abspath $(LIB))' PYTHONPATH=src/bindings/python $(PYTHON) -B docs/settings.py >$(BUILD)/settings.md
	cp $(BUILD)/settings.md docs/settings.md

lint: $(BUILD)/config.mk
	@PUBLIC_FLAGS='$(PUBLIC_FLAGS)' PYTHON='$(PYTHON)' .ci/lint

INSTALLED = $(DESTDIR)$(PREFIX)
FILL = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@MAJOR@|$(MAJOR)|' \
  -e 's|@DEPENDENCY_CFLAGS@|$(DEPENDENCY_CFLAGS)|' -e 's|@DEPENDENCY_LIBS@|$(DEPENDENCY_LIBS)|'
install: all
	install -d '$(INSTALLED)/include/geoflow' '$(INSTALLED)/lib/pkgconfig' '$(INSTALLED)/lib/cmake/geoflow'
	install -m 644 include/geoflow.h '$(INSTALLED)/include'
	install -m 644 include/geoflow/*.h '$(INSTALLED)/include/geoflow'
	install -m 644 $(LIB)/libgeoflow.a $(SHARED).$(VERSION) '$(INSTALLED)/lib'
	cp -P $(SHARED) $(SHARED).$(MAJOR) '$(INSTALLED)/lib'
	@$(FILL) pkgconfig/geoflow.pc.in >'$(INSTALLED)/lib/pkgconfig/geoflow.pc'
	@$(FILL) pkgconfig/geoflow-libs.pc.in >'$(INSTALLED)/lib/pkgconfig/geoflow-libs.pc'
	@$(FILL) lib/geoflow-config.cmake.in >'$(INSTALLED)/lib/cmake/geoflow/geoflow-config.cmake'
	@$(FILL) lib/geoflow-config-version.cmake.in >'$(INSTALLED)/lib/cmake/geoflow/geoflow-config-version.cmake'
	install -m 644 src/bindings/fortran/geoflow.f90 '$(INSTALLED)/include/geoflow'
ifneq ($(FORTRAN),)
	install -d '$(INSTALLED)/lib/geoflow'
	install -m 644 $(BUILD)/fortran/geoflow.mod '$(INSTALLED)/lib/geoflow'
	install -m 644 $(FORTRAN_LIBRARY) '$(INSTALLED)/lib'
	@$(FILL) pkgconfig/geoflow-fortran.pc.in >'$(INSTALLED)/lib/pkgconfig/geoflow-fortran.pc'
endif

uninstall:
	rm -rf '$(INSTALLED)/lib/geoflow'
	rm -f '$(INSTALLED)/lib/libgeoflow_fortran.a' '$(INSTALLED)/lib/pkgconfig/geoflow-fortran.pc'
	rm -rf '$(INSTALLED)/include/geoflow' '$(INSTALLED)/lib/cmake/geoflow'
	rm -f '$(INSTALLED)/include/geoflow.h' '$(INSTALLED)'/lib/libgeoflow.*
	rm -f '$(INSTALLED)/lib/pkgconfig/geoflow.pc' '$(INSTALLED)/lib/pkgconfig/geoflow-libs.pc'

-include $(OBJECTS:.o=.d) $(addsuffix .d,$(EXAMPLES) $(TESTS) $(VALIDATIONS) $(BENCHMARKS))
endif
endif
