command_sources += %D%/cases.c %D%/cases.h %D%/json.c %D%/vectors.c
