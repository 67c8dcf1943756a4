omnipitch_room(agents)
target_link_libraries(omnipitch_agents PUBLIC omnipitch::core)
