// From what each row of a rate card says to what the card means as a whole.
#pragma once

#include "scenario/card/offers.hpp"

namespace batchsim::card {

/// The rows of each of the card's lanes. Throws an InputError if it can be read in two ways.
std::map<LaneCells, std::vector<TariffRow>> settle_bands(const Layout& layout, Offers& offers,
                                                         std::vector<Note>& notes);

}  // namespace batchsim::card
