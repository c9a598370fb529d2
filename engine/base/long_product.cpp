#include "base/long_product.hpp"

#include <boost/multiprecision/cpp_int.hpp>

namespace batchsim {

bool long_product_less(Wide a, Wide b, Wide c, Wide d) {
  using boost::multiprecision::int256_t;
  return int256_t(a) * int256_t(b) < int256_t(c) * int256_t(d);
}

}  // namespace batchsim
