#include <cstdlib>

#define CATCH_CONFIG_RUNNER
#include "support/catch.h"

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1 verbose_progress=0",
         /*overwrite=*/0);  // properties repeat by default
  return Catch::Session().run(argc, argv);
}
