extern "C" [[gnu::visibility("default")]] int batchsim_interface_version() { return VERSION; }
