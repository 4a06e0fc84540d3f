from boa_kernel.tools.grading import code_stubs

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "languages"
c.ClearSolutions.code_stub = code_stubs()
