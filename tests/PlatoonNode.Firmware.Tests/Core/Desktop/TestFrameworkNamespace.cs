// Lets the shared tests import nanoFramework's test framework with no #if. On .NET the same names come from MSTest.
namespace nanoFramework.TestFramework;
