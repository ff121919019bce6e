namespace PlatoonNode.Model.Files;

/// <summary>Input that is refused. Each line of the message is one problem: "file:line: cause. Remedy."</summary>
internal sealed class InputException(string message) : Exception(message);
