# A batch runs the program, so it needs none of the other folders.
putlog_folder(batch INCLUDES runtime USES nlohmann_json::nlohmann_json)
target_link_libraries(putlog_cli PUBLIC putlog_batch)
