using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PlatoonNode.OwnLaws.Compiling;

/// <summary>The one source file that puts a law into a board's image: the law, and the few lines by which PlatoonNode.Esp32's Program finds it.</summary>
internal static class BoardSource
{
    /// <summary>A board has no meter, so its law counts the turns of its loops. This many take longer than the longest tick.</summary>
    public const int MostTurnsInATick = 5_000;

    private const int MostTurnsAtStart = 1_000_000;

    private const string CountTurn = "if (--global::PlatoonNode.Esp32.Program.TurnsLeft < 0) throw new global::System.Exception();";

    public static string Of(SyntaxTree law, string className, int fingerprint) => $$"""
        // Written by `platoon provision`. Edit the law's own file, and not this copy.
        {{LawText.Enclosed(CountingTurns(law.GetRoot()))}}
        namespace PlatoonNode.Esp32
        {
            internal static partial class Program
            {
                public static int TurnsLeft;

                static partial void LinkLaw(ref Core.Laws.ILawSource law) => law = new LinkedLaw();

                private sealed class LinkedLaw : Core.OwnLaws.OwnLaw, Core.Laws.ILawSource
                {
                    private Core.OwnLaws.OwnLaw _law;

                    public int Fingerprint => 0x{{fingerprint:x8}};

                    public Core.OwnLaws.OwnLaw Create() => new LinkedLaw();

                    public override void Start(Core.OwnLaws.CarSetup car)
                    {
                        TurnsLeft = {{MostTurnsAtStart}};
                        _law = new {{className}}();
                        _law.Start(car);
                    }

                    public override double Command(Core.OwnLaws.Moment now)
                    {
                        TurnsLeft = {{MostTurnsInATick}};
                        return _law.Command(now);
                    }
                }
            }
        }

        """;

    /// <summary>Every line keeps its number.</summary>
    private static string CountingTurns(SyntaxNode root) => root.ReplaceNodes(
        root.DescendantNodes().OfType<StatementSyntax>().Where(IsTurn),
        (_, turn) => SyntaxFactory.Block(SyntaxFactory.ParseStatement(CountTurn), turn.WithoutTrivia()).WithTriviaFrom(turn)).ToFullString();

    private static bool IsTurn(StatementSyntax statement) =>
        statement is GotoStatementSyntax || statement.Parent is WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax;
}
