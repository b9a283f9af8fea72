# rattler-build reads this with recipe.yaml. The package then runs on glibc 2.17 or later.
c_stdlib: [sysroot]
c_stdlib_version: ["2.17"]
