namespace PlatoonNode.Model.Files;

internal static class Product
{
    /// <summary>The release, as messages, pages and recordings name it.</summary>
    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(fieldCount: 3);
}
