python_tests += %D%/test_debugging.py %D%/test_messages.py
EXTRA_DIST += %D%/conftest.py
