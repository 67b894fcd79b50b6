import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.hadoop.yarn.event.Dispatcher;
import org.apache.hadoop.yarn.event.Event;
import org.apache.hadoop.yarn.event.EventHandler;

/** Delivers events in order on the caller's thread, so that no outcome depends on timing. */
@SuppressWarnings({"rawtypes", "unchecked"})
final class SteppedDispatcher implements Dispatcher {
  private final Queue<Event> events = new ConcurrentLinkedQueue<>();
  private final Map<Class<?>, List<EventHandler>> handlers = new HashMap<>();

  @Override
  public EventHandler<Event> getEventHandler() {
    return events::add;
  }

  @Override
  public void register(Class<? extends Enum> type, EventHandler handler) {
    handlers.computeIfAbsent(type, key -> new ArrayList<>()).add(handler);
  }

  void drain() {
    for (Event event = events.poll(); event != null; event = events.poll()) {
      for (EventHandler handler : handlers.get(event.getType().getDeclaringClass())) {
        handler.handle(event);
      }
    }
  }
}
