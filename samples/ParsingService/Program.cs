using ParsingService;

WebApplication app = WebApplication.CreateSlimBuilder(args).Build();
app.MapParsing();
app.Run();
