// Prints the status of every PCECC LSP, and then each change, over gNMI.
//
//	go run . -address 127.0.0.1:9339
//
// With -ca it uses TLS. It logs in with the token in PCEGATE_TOKEN, if that is set.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/openconfig/gnmi/proto/gnmi"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
)

func main() {
	address := flag.String("address", "127.0.0.1:9339", "the controller's gNMI port")
	ca := flag.String("ca", "", "the authority of the controller's certificate")
	flag.Parse()
	log.Fatal(follow(*address, *ca))
}

func follow(address, ca string) (err error) {
	transport := insecure.NewCredentials()
	if ca != "" {
		if transport, err = credentials.NewClientTLSFromFile(ca, ""); err != nil {
			return err
		}
	}
	connection, err := grpc.NewClient(address, grpc.WithTransportCredentials(transport))
	if err != nil {
		return err
	}
	defer connection.Close()

	ctx := context.Background()
	if token := os.Getenv("PCEGATE_TOKEN"); token != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
	}
	stream, err := gnmi.NewGNMIClient(connection).Subscribe(ctx)
	if err != nil {
		return err
	}
	status := &gnmi.Path{Elem: []*gnmi.PathElem{
		{Name: "pcecc"}, {Name: "lsp", Key: map[string]string{"name": "*"}}, {Name: "state"}, {Name: "status"},
	}}
	// If this fails, Recv says why.
	_ = stream.Send(&gnmi.SubscribeRequest{Request: &gnmi.SubscribeRequest_Subscribe{Subscribe: &gnmi.SubscriptionList{
		Encoding:     gnmi.Encoding_PROTO,
		Subscription: []*gnmi.Subscription{{Path: status, Mode: gnmi.SubscriptionMode_ON_CHANGE}},
	}}})

	for {
		response, err := stream.Recv()
		if err != nil {
			return err
		}
		for _, path := range response.GetUpdate().GetDelete() {
			fmt.Println(lspName(path), "deleted")
		}
		for _, update := range response.GetUpdate().GetUpdate() {
			fmt.Println(lspName(update.Path), update.Val.GetStringVal())
		}
		if response.GetSyncResponse() {
			fmt.Println("waiting for changes")
		}
	}
}

// Every path that comes back starts with /pcecc/lsp[name=...].
func lspName(path *gnmi.Path) string {
	return path.Elem[1].Key["name"]
}
