/* Written by bench/robust_factors.py, from 100,000,000 normal values for each size.
 * No factor's standard error is above 0.00016. */
/* clang-format off */

static const double ADM_LISTED[] = {
    1.4142, 1.4142, 1.2031, 1.2031, 1.1342, 1.1342, 1.1001, 1.1001, 1.0799, 1.0798,
    1.0664, 1.0663, 1.0568, 1.0568, 1.0496, 1.0496, 1.0441, 1.0441, 1.0397,
};
static const factors ADM = {ADM_LISTED, 19,
    {{0.786, 0.13}, {0.786, 0.97}, {0.788, 0.10}, {0.787, 0.95}}};

static const double IQR_SCALED_LISTED[] = {
    2.3910, 1.5940, 1.4049, 1.3628, 1.2686, 1.2152, 1.1883, 1.1794, 1.1512, 1.1330,
    1.1227, 1.1189, 1.1054, 1.0963, 1.0910, 1.0890, 1.0810, 1.0755, 1.0724,
};
static const factors IQR_SCALED = {IQR_SCALED_LISTED, 19,
    {{1.409, 0.74}, {1.407, 1.78}, {1.405, 0.96}, {1.409, 0.48}}};

static const double MAD_SCALED_LISTED[] = {
    1.1955, 1.4872, 1.3605, 1.2169, 1.1897, 1.1380, 1.1275, 1.1013, 1.0959, 1.0802,
    1.0767, 1.0660, 1.0639, 1.0565, 1.0548, 1.0491, 1.0480, 1.0436, 1.0427,
};
static const factors MAD_SCALED = {MAD_SCALED_LISTED, 19,
    {{0.762, 1.80}, {0.768, 1.14}, {0.764, 1.78}, {0.769, 1.13}}};

static const double MAD_SCALED_CENTERED_LISTED[] = {
    0.8454, 0.9210, 0.9210, 0.9474, 0.9475, 0.9607, 0.9607, 0.9687, 0.9686, 0.9739,
    0.9740, 0.9777, 0.9777, 0.9805, 0.9806, 0.9827, 0.9827, 0.9845, 0.9845,
};
static const factors MAD_SCALED_CENTERED = {MAD_SCALED_CENTERED_LISTED, 19,
    {{-0.303, -0.15}, {-0.304, 0.17}, {-0.305, -0.11}, {-0.304, 0.15}}};

static const double ROB_SCALE_LISTED[] = {
    1.1955, 1.4872, 1.3115, 1.3192, 1.2162, 1.2024, 1.1605, 1.1478, 1.1266, 1.1164,
    1.1039, 1.0959, 1.0880, 1.0817, 1.0761, 1.0711, 1.0671, 1.0630, 1.0600,
};
static const factors ROB_SCALE = {ROB_SCALE_LISTED, 19,
    {{1.105, 1.91}, {1.094, 1.93}, {1.110, 1.78}, {1.097, 1.87}}};

static const double ROB_SCALE_CENTERED_LISTED[] = {
    0.8454, 0.9401, 0.9548, 0.9640, 0.9697, 0.9741, 0.9773, 0.9798, 0.9818, 0.9835,
    0.9849, 0.9860, 0.9870, 0.9879, 0.9887, 0.9893, 0.9899, 0.9905, 0.9909,
};
static const factors ROB_SCALE_CENTERED = {ROB_SCALE_CENTERED_LISTED, 19,
    {{-0.178, -0.07}, {-0.177, -0.08}, {-0.177, -0.08}, {-0.177, -0.08}}};
/* clang-format on */
