add_library(batchsim_engine STATIC)
set(cold base/cpu_quota.cpp model/scale.cpp base/zone_rule.cpp model/features.cpp study/policy_support.cpp study/catalog.cpp study/results.cpp
         study/statistics.cpp study/worst/search.cpp scenario/forecast.cpp scenario/listed_orders.cpp
         scenario/opening_hours.cpp scenario/order_keys.cpp scenario/orders.cpp scenario/scenario_file.cpp
         scenario/settings.cpp scenario/scenario_rules.cpp tables/open_table.cpp tables/order_table.cpp
         tables/table_columns.cpp tables/time_evidence.cpp tables/date_words.cpp tables/formats/json_layout.cpp
         scenario/lane_table.cpp scenario/written_time.cpp scenario/scenario_routes.cpp scenario/scenario_fleets.cpp scenario/tariff_table.cpp
         scenario/closed_days.cpp scenario/written_days.cpp tables/side_table.cpp tables/amount.cpp tables/formats/ical.cpp proposal/tradeoff.cpp
         proposal/doubts.cpp proposal/first_look.cpp tables/column_roles.cpp proposal/weeks.cpp scenario/volume.cpp live/saved_dock.cpp
         live/dock_restoring.cpp)
batchsim_unit(batchsim_engine setting_up COLD ${cold})
batchsim_unit(batchsim_engine rate_cards COLD scenario/card/*.cpp)
batchsim_unit(batchsim_engine reading tables/*.cpp tables/formats/*.cpp scenario/*.cpp EXCEPT ${cold})
batchsim_unit(batchsim_engine running base/*.cpp model/*.cpp proposal/*.cpp study/*.cpp study/worst/*.cpp
              EXCEPT ${cold})
batchsim_unit(batchsim_engine live live/*.cpp EXCEPT ${cold})
batchsim_unit(batchsim_engine routes offline/route/*.cpp offline/fleet/*.cpp)
batchsim_unit(batchsim_engine game bounds/*.cpp)
# The kernel inlines all that it can see, so it must not share a unit with what formats messages.
batchsim_unit(batchsim_engine kernel offline/*.cpp simulation/*.cpp)
target_include_directories(batchsim_engine PUBLIC . include)
target_link_libraries(batchsim_engine
  PUBLIC Boost::headers fmt::fmt Iconv::Iconv
  PRIVATE batchsim_cctz batchsim_ical batchsim_olecf batchsim_utf8proc batchsim_zip EXPAT::EXPAT ICU::i18n ICU::uc
          LibXml2::LibXml2 nlohmann_json::nlohmann_json
          TBB::tbb tomlplusplus::tomlplusplus ZLIB::ZLIB)
