// A statistic by name, on an Arrow array with a null. Any Arrow library exports these two structs,
// as arrow::ExportArray does; here they are filled by hand, so that the example needs none.
#include <libkernels/libkernels.h>

#include <array>
#include <cstdint>
#include <iostream>

// Releases an ArrowSchema or ArrowArray at the end of its scope.
template <typename Struct> struct Owned : Struct {
    Owned() : Struct{} {}
    Owned(const Owned &) = delete;
    Owned &operator=(const Owned &) = delete;
    ~Owned() {
        if (this->release != nullptr) {
            this->release(this);
        }
    }
};

int main() {
    const std::array<std::int32_t, 5> readings{10, 12, 0, 900, 11};
    const std::uint8_t validity = 0b11011;
    std::array<const void *, 2> buffers{&validity, readings.data()};

    Owned<ArrowSchema> schema;
    schema.format = "i";
    schema.release = [](ArrowSchema *self) { self->release = nullptr; };
    Owned<ArrowArray> array;
    array.length = readings.size();
    array.null_count = 1;
    array.n_buffers = buffers.size();
    array.buffers = buffers.data();
    array.release = [](ArrowArray *self) { self->release = nullptr; };

    const ArrowArray *chunk = &array;
    const lk_arrow_argument x{"x", &schema, &chunk, 1, nullptr, nullptr};
    Owned<ArrowSchema> result_schema;
    Owned<ArrowArray> result;
    lk_error error;
    if (lk_arrow_call("rolling_median", R"({"window": 4, "min_samples": 1})", &x, 1, &result_schema,
                      &result, &error) != LK_OK) {
        std::cerr << error.message << '\n';
        return 1;
    }
    std::cout << "medians:";
    for (std::int64_t row = 0; row < result.length; row++) {
        std::cout << ' ' << static_cast<const double *>(result.buffers[1])[row];
    }
    std::cout << '\n';
}
