plumbline_room(golden)
target_link_libraries(plumbline_golden PUBLIC plumbline_verdict PRIVATE TBB::tbb)
plumbline_embed(plumbline_golden report_assets report/web/page.html report/web/page.css
  report/web/page.js report/web/png.js report/web/viewer.js)
