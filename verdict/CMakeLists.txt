plumbline_room(verdict)
target_link_libraries(plumbline_verdict PUBLIC plumbline_scenes PRIVATE plumbline_billboard TBB::tbb)
