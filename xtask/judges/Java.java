import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * What javac's parser says of Java source, for {@code cargo xtask conformance} and {@code recovery}.
 *
 * <p>It takes a file of texts, each ended by a NUL. For each it prints a line: the code of the first error, or nothing.
 */
final class Java {
    private Java() {}

    private static final class Text extends SimpleJavaFileObject {
        private final String text;

        Text(String text) {
            super(URI.create("text:///Text.java"), Kind.SOURCE);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoresErrors) {
            return text;
        }
    }

    private static String error(JavaCompiler compiler, JavaFileManager files, String text) throws IOException {
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        var task = compiler.getTask(null, files, diagnostics, List.of("-proc:none"), null, List.of(new Text(text)));
        ((JavacTask) task).parse();
        return diagnostics.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .map(Diagnostic::getCode)
                .findFirst()
                .orElse("");
    }

    public static void main(String[] arguments) throws IOException {
        var compiler = ToolProvider.getSystemJavaCompiler();
        var files = compiler.getStandardFileManager(null, null, null);
        var texts = Files.readString(Path.of(arguments[0])).split("\0", -1);
        for (var text : List.of(texts).subList(0, texts.length - 1)) {
            System.out.println(error(compiler, files, text));
        }
    }
}
