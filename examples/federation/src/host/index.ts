// Shared packages are agreed on before any code that uses them runs, so the app starts behind an import().
import('./start');
