# npm builds the extension; see docs/editors.md.
EXTRA_DIST += \
	%D%/.npmrc %D%/README.md %D%/eslint.config.mjs %D%/language.json \
	%D%/package.json %D%/package-lock.json %D%/tsconfig.json \
	%D%/src %D%/syntaxes %D%/test
