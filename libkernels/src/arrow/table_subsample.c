#include "arrow/table.h"

static const lk_function FUNCTIONS[] = {{0}};

const lk_family LK_SUBSAMPLE_FAMILY = {FUNCTIONS};
