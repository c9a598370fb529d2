add_library(batchsim_engine STATIC)
# What runs once for a command, however many orders there are.
set(cold base/cpu_quota.cpp model/features.cpp model/scale.cpp
         tables/amount.cpp tables/encoding.cpp tables/roles/column_roles.cpp tables/roles/time_roles.cpp tables/date_words.cpp tables/open_table.cpp tables/order_table.cpp
         tables/side_table.cpp tables/table_columns.cpp tables/time_evidence.cpp tables/formats/ical.cpp
         tables/formats/json_layout.cpp
         scenario/card/*.cpp scenario/closed_*.cpp scenario/forecast.cpp scenario/lane_table.cpp
         scenario/listed_orders.cpp scenario/opening_hours.cpp scenario/order_keys.cpp scenario/orders.cpp
         scenario/scenario_*.cpp scenario/settings.cpp scenario/tariff_table.cpp scenario/volume.cpp
         scenario/written_*.cpp
         study/catalog.cpp study/policy_support.cpp study/results.cpp study/statistics.cpp study/worst/search.cpp study/worst/smallest.cpp
         proposal/curves.cpp proposal/first_look.cpp proposal/server_setting.cpp proposal/tradeoff.cpp proposal/weeks.cpp
         base/long_product.cpp live/dock_settings.cpp study/bounds_study.cpp study/breakdown.cpp
         study/frontier_sample.cpp study/workers.cpp)
# What only a dispatcher needs. The program does not wait for it to compile.
set(dock live/dock.cpp live/dock_restoring.cpp live/episode.cpp live/saved_dock.cpp)
batchsim_unit(batchsim_engine setting_up COLD ${cold})
batchsim_unit(batchsim_engine reading WARM base/*.cpp tables/*.cpp tables/formats/*.cpp tables/roles/*.cpp
              scenario/*.cpp EXCEPT ${cold})
batchsim_unit(batchsim_engine running WARM model/*.cpp offline/route/*.cpp offline/fleet/*.cpp offline/server/*.cpp bounds/*.cpp study/*.cpp
              study/worst/*.cpp proposal/*.cpp live/*.cpp EXCEPT ${cold} ${dock})
# The kernel inlines all that it can see, so it must not share a unit with what formats messages.
batchsim_unit(batchsim_engine kernel offline/*.cpp simulation/*.cpp)
target_include_directories(batchsim_engine PUBLIC . include)
target_link_libraries(batchsim_engine
  PUBLIC Boost::headers fmt::fmt
  PRIVATE absl::time batchsim_ical batchsim_olecf batchsim_utf8proc batchsim_zip EXPAT::EXPAT ICU::i18n ICU::uc
          LibXml2::LibXml2 nlohmann_json::nlohmann_json
          TBB::tbb tomlplusplus::tomlplusplus ZLIB::ZLIB)

add_library(batchsim_dock STATIC)
batchsim_unit(batchsim_dock dock live/dock.cpp live/episode.cpp)
batchsim_unit(batchsim_dock saved_dock COLD live/dock_restoring.cpp live/saved_dock.cpp)
target_link_libraries(batchsim_dock PUBLIC batchsim_engine PRIVATE nlohmann_json::nlohmann_json)
