python_tests += %D%/test_frame.py %D%/test_run.py %D%/test_watching.py \
	%D%/test_safety.py %D%/test_debugger.py %D%/test_terminal.py %D%/test_vectors.py
EXTRA_DIST += tests/conftest.py
