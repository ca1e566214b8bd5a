# pip builds the package, with its own copy of the libraries. These tests use the build tree's.
package_tests = \
	%D%/tests/test_agreement.py \
	%D%/tests/test_banks.py \
	%D%/tests/test_boards.py \
	%D%/tests/test_build.py \
	%D%/tests/test_cpu.py \
	%D%/tests/test_debugger.py \
	%D%/tests/test_declarations.py \
	%D%/tests/test_devices.py \
	%D%/tests/test_driving.py \
	%D%/tests/test_examples.py \
	%D%/tests/test_harness.py \
	%D%/tests/test_mcu.py \
	%D%/tests/test_pickle.py \
	%D%/tests/test_programs.py \
	%D%/tests/test_release_1_0.py \
	%D%/tests/test_safety.py \
	%D%/tests/test_sweep.py

if BUILD_SHARED
python_tests += $(package_tests)
benchmark_scripts += %D%/benchmark.py
endif

EXTRA_DIST += \
	$(package_tests) \
	%D%/benchmark.py \
	%D%/README.md \
	%D%/pyproject.toml \
	%D%/tests/conftest.py \
	%D%/tests/with_dask.py \
	examples/dask/multiply.asm \
	examples/dask/multiply.py \
	%D%/lib6x09/py.typed \
	$(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/%D%/lib6x09/*.py $(srcdir)/%D%/build-backend/*.py \
	                                    $(srcdir)/examples/python/*.py $(srcdir)/examples/python/*.asm))
