# npm builds the workbench; see docs/workbench.md.
EXTRA_DIST += \
	%D%/.npmrc %D%/bundle.mjs %D%/eslint.config.mjs \
	%D%/package.json %D%/package-lock.json %D%/tsconfig.json \
	%D%/examples %D%/src %D%/test
