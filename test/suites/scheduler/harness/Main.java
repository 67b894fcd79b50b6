import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.log4j.ConsoleAppender;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.SimpleLayout;

/** Reads JSON scenarios from standard input and prints one line of outcomes for each. */
public final class Main {
  public static void main(String[] args) {
    Logger.getRootLogger().setLevel(Level.FATAL);
    Logger.getRootLogger().addAppender(new ConsoleAppender(new SimpleLayout(), ConsoleAppender.SYSTEM_ERR));
    // Hadoop leaves threads running that would keep the JVM alive.
    try {
      answerAll();
      System.exit(0);
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
  }

  private static void answerAll() throws Exception {
    ObjectMapper json = new ObjectMapper()
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .setSerializationInclusion(JsonInclude.Include.NON_NULL);
    MappingIterator<Scenario> scenarios = json.readerFor(Scenario.class).readValues(System.in);
    while (scenarios.hasNextValue()) {
      System.out.println(json.writeValueAsString(Simulation.run(scenarios.nextValue())));
    }
  }
}
